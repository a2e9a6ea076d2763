import { startTransition, useLayoutEffect, useReducer, useSyncExternalStore } from 'react';
import { defineModule, provide, Scope, token, useInstance, useService } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { app, Own, selfLoading, usePromise, Value } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { inEveryMode } from '../../support/stage.js';
import { sleep } from '../../support/time.js';

// oxlint-disable react/rules-of-hooks -- a case keeps its owner

// A user who keeps changing a value during a wait, which must not be taken for a value that is new in each retry.

const [Query, Search] = ['Query', 'Search'].map((name) => token(name));
const KEYS = 30;

/** The query 0 has its answer at once. The others wait in a load, or in a promise that scopewell does not see. */
function searchPage({ owner, wait }) {
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  const page = { answer, requests: 0, wrong: [] };
  const request = (query) => (page.requests++, query ? (wait === 'load' ? sleep(60) : answered) : undefined);
  const load = async (query) => (await request(query), { query });
  const start = (query) => ({ query, promise: request(query)?.then(() => query) });
  page.module = defineModule('search', ({ bind }) => {
    (wait === 'load' ? bind(Search).toAsync(load, [Query]) : bind(Search).toResultOf(start, [Query])).scoped();
  });
  const valuesOf = (query) => [provide(Query, query)];
  const useSearch = owner === 'scope' ? () => useService(Search) : (query) => useInstance(Search, valuesOf(query));
  function Results({ query }) {
    const search = useSearch(query);
    // The second of two hooks first sees a query in a retry that the first may have caused.
    const last = owner === 'two hooks' ? useSearch(query) : search;
    useLayoutEffect(() => {
      if (search.query !== query || last.query !== query) page.wrong.push(query);
    });
    if (search.promise) usePromise(search.promise);
    return <p>{search.query}</p>;
  }
  const Page = ({ query }) =>
    owner === 'scope' ? (
      <Scope values={valuesOf(query)}>
        <Results query={query} />
      </Scope>
    ) : (
      <Results query={query} />
    );
  return Object.assign(page, { Page });
}

inEveryMode((createStage, { acting }) => {
  async function shows(stage, text) {
    for (let step = 0; acting && step < 300 && stage.text() !== text; step++) await stage.during(() => sleep(10));
    await stage.shows(text);
  }

  async function type({ Page, module, answer }, { how, isMounted = true, gap = 10, fallback }) {
    const stage = createStage();
    await stage.render(app(isMounted ? <Page query={0} /> : '0', [module], fallback));
    await shows(stage, '0');
    for (let query = 1; query <= KEYS; query++) {
      await stage[how](app(<Page query={query} />, [module], fallback));
      if (gap) await stage.during(() => sleep(gap));
    }
    await stage.run(answer);
    await shows(stage, String(KEYS));
    return stage;
  }

  for (const how of ['render', 'transition']) {
    for (const isMounted of [false, true]) {
      test(`two hooks commit no earlier query during a foreign wait (${how}, mounted: ${isMounted})`, async () => {
        const page = searchPage({ owner: 'two hooks', wait: 'foreign' });
        await type(page, { how, isMounted });
        expect(page.wrong).toEqual([]);
      });
    }
  }

  for (const wait of ['load', 'foreign']) {
    test(`a hook commits no earlier value of input without a pause (${wait})`, async () => {
      const page = searchPage({ owner: 'hook', wait });
      await type(page, { how: 'transition', gap: 0 });
      expect(page.wrong).toEqual([]);
      expect(page.requests).toBeLessThanOrEqual(KEYS + 1);
    });
  }

  test('a scope keeps its old page during a foreign wait, with no warning', async () => {
    const page = searchPage({ owner: 'scope', wait: 'foreign' });
    const shown = vi.fn();
    const Fallback = () => (useLayoutEffect(() => void shown(), []), 'wait');
    await type(page, { how: 'transition', fallback: <Fallback /> });
    expect([page.wrong, shown.mock.calls]).toEqual([[], []]);
    expect(page.requests).toBeLessThanOrEqual(KEYS + 1);
  });

  test.each(['render', 'transition'])(
    'a hook gets through a long drag, whose loads end all the while (%s)',
    async (how) => {
      const { module, started } = selfLoading(3);
      const Page = ({ width }) => useInstance(Own, [provide(Value, width)]).id;
      const stage = createStage();
      for (let width = 1; width <= 150; width++) await stage[how](app(<Page width={width} />, [module]));
      await shows(stage, '150');
      expect(started.length).toBeLessThanOrEqual(150);
    },
  );

  test.each(['a hook', 'a mounted scope'])('%s gets through a drag that overtakes each retry', async (owner) => {
    const { load, loads } = probe();
    const module = defineModule('search', ({ bind }) => void bind(Search).toAsync(load, [Query]).scoped());
    const Results = () => useService(Search).id;
    const Private = ({ values }) => useInstance(Search, values).id;
    const controls = {};
    function Slider() {
      const [{ width }, move] = useReducer((state) => ({ width: state.width + 1 }), { width: 0 });
      useLayoutEffect(() => void (controls.move = move), []);
      const values = [provide(Query, width)];
      return owner === 'a hook' ? (
        <Private values={values} />
      ) : (
        <Scope values={values}>
          <Results />
        </Scope>
      );
    }
    const stage = createStage();
    await stage.render(app(<Slider />, [module]));
    await stage.run(() => loads.at(-1).finish());
    await shows(stage, '0');
    for (let step = 0; step < 70; step++) {
      await stage.run(() => (loads.at(-1).finish(), startTransition(controls.move)));
    }
    await stage.run(() => loads.at(-1).finish());
    await shows(stage, '70');
  });

  test('a scope that has never committed keeps the old page while its value changes', async () => {
    const { load, loads } = probe();
    const module = defineModule('search', ({ bind }) => void bind(Search).toAsync(load, [Query]).scoped());
    const Results = () => useService(Search).id;
    const stage = createStage();
    await stage.render(app('before', [module]));
    for (let query = 1; query <= KEYS; query++) {
      await stage.transition(
        app(
          <Scope values={[provide(Query, query)]}>
            <Results />
          </Scope>,
          [module],
        ),
      );
      if (query % 10 === 5) await stage.run(() => loads.at(-2).finish());
      expect(stage.text()).toBe('before');
    }
    await stage.run(() => loads.at(-1).finish());
    await shows(stage, String(KEYS));
  });

  test('a hook commits no earlier value of a store that changes before it has subscribed', async () => {
    const { load, loads, instances } = probe();
    const module = defineModule('search', ({ bind }) => void bind(Search).toAsync(load, [Query]).scoped());
    let query = 0;
    const subscribe = () => () => {};
    const Page = () =>
      useInstance(Search, [
        provide(
          Query,
          useSyncExternalStore(subscribe, () => query),
        ),
      ]).id;
    const stage = createStage();
    await stage.render(app(<Page />, [module]));
    while (query < KEYS) await stage.run(() => (query++, loads.at(-1).finish()));
    await stage.run(() => loads.at(-1).finish());
    await shows(stage, String(KEYS));
    expect(instances.filter(({ mounts }) => mounts).map(({ id }) => id)).toEqual([KEYS]);
  });
});
