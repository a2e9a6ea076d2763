import { Suspense, useLayoutEffect, useRef } from 'react';
import { defineModule, provide, Scope, token, useInstance, useService } from 'scopewell';
import { describe, expect, test } from 'vitest';
import { app, Loaded, Own, selfLoading, usePromise, Value } from '../support/pages.js';
import { createStage, hidesInternals, strictModes } from '../support/stage.js';
import { sleep } from '../support/time.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// A `useInstance` that loads with a value that is new in each retry, and so commits with an earlier retry's instance.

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
  const Query = token('Query');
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
