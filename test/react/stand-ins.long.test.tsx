import { Fragment, lazy, Suspense, useLayoutEffect, useRef, useState, useSyncExternalStore } from 'react';
import { defineModule, provide, Scope, token, useInstance, useService } from 'scopewell';
import { describe, expect, test } from 'vitest';
import { app, Loaded, Own, selfLoading, times, usePromise, Value } from '../support/pages.js';
import { createStage, hidesInternals, strictModes } from '../support/stage.js';
import { gate, sleep } from '../support/time.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// A `useInstance` that loads with a value that is new in each retry, and so commits with an earlier retry's instance.

const Query = token('Query');
let serial = 0;
const kinds = { callback: () => () => {}, ref: () => useRef(null), map: () => new Map(), number: () => serial++ };

/** `Own` keeps what its callback gave when the load began. */
const search = defineModule('search', ({ bind }) => {
  bind(Own).toAsync((read) => sleep(40).then(() => ({ query: read() })), [Value]);
});
const useSearch = (query) => useInstance(Own, [provide(Value, () => query)]);

// With React's internals hidden, such a hook throws; see the `unstable` suite.
describe.skipIf(hidesInternals).each(strictModes)('StrictMode %s', (strict) => {
  async function showsForGood(stage, text) {
    await stage.shows(text);
    await sleep(150);
    await stage.shows(text);
    stage.logged.length = 0;
  }

  describe.each(['render', 'transition'])('%s', (how) => {
    test.each(Object.keys(kinds))('a new %s beside a foreign promise costs at most five loads', async (kind) => {
      const { module, Model, started } = selfLoading(60);
      const Page = () => (usePromise(useInstance(Model, [provide(Value, kinds[kind]())]).promise), 'shown');
      const stage = createStage({ strict });
      await stage.render(app('before', [module]));
      await stage[how](app(<Page />, [module]));
      await showsForGood(stage, 'shown');
      expect(started.length).toBeLessThanOrEqual(5);
    });
  });

  describe.each(['one boundary', 'a boundary each'])('rows with %s', (layout) => {
    const Around = layout === 'one boundary' ? Fragment : Suspense;
    const rows = (count, make) => times(count, (id) => <Around key={id}>{make(id)}</Around>);

    test.each(['callback', 'number'])(
      'whose loads end at different times take at most five each (%s)',
      async (kind) => {
        const loads = Array(8).fill(0);
        const module = defineModule('row', ({ bind }) => {
          bind(Own).toAsync((id) => (loads[id]++, sleep(30 + ((id * 137) % 200))), [Query, Value]);
        });
        const Row = ({ id }) => (useInstance(Own, [provide(Query, id), provide(Value, kinds[kind]())]), '.');
        const stage = createStage({ strict });
        await stage.render(
          app(
            rows(8, (id) => <Row id={id} />),
            [module],
          ),
        );
        await showsForGood(stage, '........');
        expect(Math.max(...loads)).toBeLessThanOrEqual(5);
      },
    );

    test.each([10, 100])('that keep a promise end on what was typed %i ms after their first commit', async (delay) => {
      const module = defineModule('row', ({ bind }) => {
        bind(Own).toResultOf((read) => ({ promise: sleep(40).then(read) }), [Value]);
      });
      const committed = gate();
      function Row({ query }) {
        useLayoutEffect(() => committed.resolve());
        return usePromise(useSearch(query).promise);
      }
      const page = (query) =>
        app(
          rows(3, () => <Row query={query} />),
          [module],
        );
      const stage = createStage({ strict });
      await stage.render(page('a'));
      await committed.promise;
      await sleep(delay);
      await stage.render(page('b'));
      await showsForGood(stage, 'bbb');
    });
  });

  test('one that loads nothing commits with its own state setter beside a lazy chunk', async () => {
    const module = defineModule('plain', ({ bind }) => void bind(Own).toResultOf((set) => ({ set }), [Value]));
    const Chunk = lazy(() => sleep(30).then(() => ({ default: () => 'shown' })));
    const isOwn = new Set();
    function Page() {
      const [, set] = useState();
      const own = useInstance(Own, [provide(Value, set)]);
      useLayoutEffect(() => void isOwn.add(own.set === set), [own]);
      return <Chunk />;
    }
    const stage = createStage({ strict });
    await stage.render(app(<Page />, [module]));
    await stage.shows('shown');
    expect([...isOwn]).toEqual([true]);
  });

  test('two in one component each get their own', async () => {
    const seen = new Set();
    function Range() {
      const text = `${useSearch('from').query} ${useSearch('to').query}`;
      useLayoutEffect(() => void seen.add(text));
      return text;
    }
    const stage = createStage({ strict });
    await stage.render(app(<Range />, [search]));
    await showsForGood(stage, 'from to');
    expect([...seen]).toEqual(['from to']);
  });

  test.each([2, 3, 4, 5])('commits no earlier value of a store that changes after render %i', async (changeAfter) => {
    const module = defineModule('search', ({ bind }) => {
      bind(Own).toAsync((query) => sleep(40).then(() => query), [Query, Value]);
    });
    let [stored, renders] = ['a', 0];
    const wrong = [];
    function Results() {
      // It has not subscribed before its first commit, so React has no update for the change.
      const query = useSyncExternalStore(subscribe, () => stored);
      // oxlint-disable-next-line react/globals -- it stands for the user
      if (++renders === changeAfter) queueMicrotask(() => ((stored = 'b'), notify?.()));
      const found = useInstance(Own, [provide(Query, query), provide(Value, () => {})]);
      useLayoutEffect(() => {
        if (found !== query) wrong.push(found);
      });
      return found;
    }
    let notify;
    const subscribe = (listener) => ((notify = listener), () => {});
    const stage = createStage({ strict });
    await stage.render(app(<Results />, [module]));
    await showsForGood(stage, 'b');
    expect(wrong).toEqual([]);
  });

  const layouts = {
    alone: (Results, query) => <Results query={query} />,
    'after a sibling that loads for the same update': (Results, query) => (
      <>
        <Scope modules={[sibling]} values={[provide(Query, query)]}>
          <Sibling />
        </Scope>
        <Results query={query} />
      </>
    ),
  };
  const sibling = defineModule('sibling', ({ bind }) => void bind(Loaded).toAsync(() => sleep(5), [Query]));
  const Sibling = () => (useService(Loaded), null);

  describe.each(Object.keys(layouts))('%s', (layout) => {
    test.each([
      [0, 10],
      [0, 100],
      [1, 10],
      [1, 100],
    ])('commits no callback from before an update (%i commits, %i ms)', async (commits, delay) => {
      const wrong = [];
      let onCommit;
      const committed = new Promise((resolve) => (onCommit = resolve));
      function Results({ query }) {
        const results = useSearch(query);
        useLayoutEffect(() => {
          if (results.query !== query) wrong.push(query);
          onCommit();
        });
        return results.query;
      }
      const stage = createStage({ strict });
      await stage.render(app(layouts[layout](Results, 'a'), [search]));
      if (commits) await committed;
      await sleep(delay);
      await stage.render(app(layouts[layout](Results, 'b'), [search]));
      await showsForGood(stage, 'b');
      expect(wrong).toEqual([]);
    });
  });

  test('shows while the page around it keeps starting loads', async () => {
    const Results = () => useSearch('shown').query;
    const results = (
      <Suspense>
        <Results />
      </Suspense>
    );
    const page = (tick) => (
      <>
        <Scope modules={[sibling]} values={[provide(Query, tick)]} fallback={null}>
          <Sibling />
        </Scope>
        {results}
      </>
    );
    const stage = createStage({ strict });
    await stage.render(app(page(0), [search]));
    for (let tick = 1; tick < 500 && stage.text() !== 'shown'; tick++)
      await stage.transition(app(page(tick), [search]));
    expect(stage.text()).toBe('shown');
    await showsForGood(stage, 'shown');
  });
});
