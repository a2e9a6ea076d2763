import { useCallback, useLayoutEffect } from 'react';
import { defineModule, provide, Scope, token, useInstance, useService } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { app, usePromise } from '../support/pages.js';
import { inEveryMode } from '../support/stage.js';
import { sleep } from '../support/time.js';

// oxlint-disable react/rules-of-hooks -- a case keeps its owner

// A user who keeps changing a value during a wait, which must not be taken for a value that is new in each retry.

const [Query, Extra, Search] = ['Query', 'Extra', 'Search'].map((name) => token(name));
const KEYS = 30;

/** The query 0 has its answer at once. The others wait in a load, or in a promise that scopewell does not see. */
function searchPage({ owner, wait, extra = () => 0, useGetter }) {
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  const page = { answer, requests: 0, wrong: [] };
  const request = (query) => (page.requests++, query ? (wait === 'load' ? sleep(60) : answered) : undefined);
  const read = (value) => (useGetter ? value() : value);
  const load = async (value) => (await request(read(value)), { query: read(value) });
  const start = (value) => ({ query: read(value), promise: request(read(value))?.then(() => value) });
  page.module = defineModule('search', ({ bind }) => {
    (wait === 'load' ? bind(Search).toAsync(load, [Query]) : bind(Search).toResultOf(start, [Query])).scoped();
  });
  const useValues = (query) => [provide(Query, useGetter?.(query) ?? query), provide(Extra, extra())];
  const useSearch = owner === 'scope' ? () => useService(Search) : (query) => useInstance(Search, useValues(query));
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
      <Scope values={useValues(query)}>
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

  // Only React's internals tell an update from a retry.
  if (hidesInternals) return;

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

  for (const how of ['render', 'transition']) {
    test.skipIf(acting)(`a scope draws no warning when each key comes just as a load ends (${how})`, async () => {
      const stage = createStage();
      const page = (query) =>
        app(
          <Scope values={[provide(Query, query)]}>
            <Results />
          </Scope>,
          [module],
        );
      const Results = () => useService(Search);
      async function load(query) {
        await sleep(20);
        if (query < 8) void stage[how](page(query + 1));
        return query;
      }
      const module = defineModule('search', ({ bind }) => void bind(Search).toAsync(load, [Query]).scoped());
      await stage.render(page(0));
      await stage.shows('8');
    });
  }

  const getters = Array.from({ length: KEYS + 1 }, (_, query) => () => query);
  for (const wait of ['load', 'foreign']) {
    test(`a hook whose query is a stable callback commits no earlier one, and draws no warning (${wait})`, async () => {
      const page = searchPage({ owner: 'hook', wait, useGetter: (query) => getters[query] });
      await type(page, { how: 'transition', gap: 20 });
      expect(page.wrong).toEqual([]);
      expect(page.requests).toBeLessThanOrEqual(KEYS + 1);
    });
  }

  for (const how of ['render', 'transition']) {
    for (const gap of [15, 35]) {
      test(`a hook whose query is a callback made in render ends on the last (${how}, ${gap} ms)`, async () => {
        const useGetter = (query) => useCallback(() => query, [query]);
        const stage = await type(searchPage({ owner: 'hook', wait: 'load', useGetter }), { how, gap });
        stage.logged.length = 0;
      });
    }
  }

  for (const [kind, extra] of Object.entries({ callback: () => () => {}, map: () => new Map() })) {
    for (const owner of ['hook', 'scope']) {
      test(`a ${owner} that also has a new ${kind} in each render ends on the last query, and commits no earlier one`, async () => {
        const page = searchPage({ owner, wait: 'load', extra });
        const stage = await type(page, { how: 'render', gap: 20 });
        expect(page.wrong).toEqual([]);
        expect(page.requests).toBeLessThanOrEqual(6 * KEYS);
        stage.logged.length = 0;
      });
    }
  }
});
