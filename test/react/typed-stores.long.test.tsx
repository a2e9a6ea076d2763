import { memo, useEffect, useLayoutEffect, useState, useSyncExternalStore } from 'react';
import { defineModule, provide, Scope, token, useInstance, useService } from 'scopewell';
import { describe, expect, onTestFinished, test } from 'vitest';
import { app, usePromise, Value } from '../support/pages.js';
import { createStage, isProduction, strictModes } from '../support/stage.js';
import { sleep } from '../support/time.js';

// oxlint-disable react/rules-of-hooks -- a case keeps its owner

// A store that changes before its reader's first commit. The reader has not subscribed, so React has no update for that.

const [Query, Filter, Search] = ['Query', 'Filter', 'Search'].map((name) => token(name));

/** One that is read through state, as jotai's is, changes when the user types. */
function createStore(read = 'useSyncExternalStore') {
  let value = 0;
  const listeners = new Set();
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  function useThroughState() {
    const [state, setState] = useState(value);
    useEffect(() => {
      const update = () => setState(value);
      update();
      return subscribe(update);
    }, []);
    return state;
  }
  return {
    use: read === 'state' ? useThroughState : () => useSyncExternalStore(subscribe, () => value),
    next: () => {
      if (read === 'state') document.body.dispatchEvent(new Event('input'));
      value++;
      listeners.forEach((listener) => listener());
    },
  };
}

const owners = {
  hook: (Results) => Results,
  scope: (Results) =>
    function WithScope({ query, values }) {
      return (
        <Scope values={values}>
          <Results query={query} />
        </Scope>
      );
    },
};

function searchPage(owner, wait) {
  const page = { loads: 0, wrong: [] };
  const request = (value) => (page.loads++, sleep(40).then(() => ({ query: value?.call ? value() : value })));
  const start = (value) => ({ promise: request(value) });
  page.module = defineModule('search', ({ bind }) => {
    (wait === 'load' ? bind(Search).toAsync(request, [Query]) : bind(Search).toResultOf(start, [Query])).scoped();
  });
  page.Results = owners[owner](({ query, values }) => {
    const search = values ? useInstance(Search, values) : useService(Search);
    const found = (search.promise ? usePromise(search.promise) : search).query;
    useLayoutEffect(() => {
      if (found !== query) page.wrong.push(found);
    });
    return found;
  });
  return page;
}

// Only React's internals say which stores a render has read.
describe.skipIf(hidesInternals).each(strictModes)('StrictMode %s', (strict) => {
  async function type(store, { module }, ui, keys) {
    const stage = createStage({ strict });
    void stage.render(app(ui, [module]));
    for (let key = 0; key < keys; key++) await sleep(15).then(store.next);
    await stage.shows(String(keys));
    await sleep(100);
    await stage.shows(String(keys));
    return stage;
  }

  describe.each(['load', 'foreign promise'])('during a first %s', (wait) => {
    test.each(
      Object.keys(owners).flatMap((owner) => [
        [owner, 'useSyncExternalStore'],
        [owner, 'state'],
      ]),
    )('a %s commits no earlier value of a store read through %s, and draws no warning', async (owner, read) => {
      const [store, page] = [createStore(read), searchPage(owner, wait)];
      function Page() {
        const query = store.use();
        return <page.Results query={query} values={[provide(Query, query)]} />;
      }
      await type(store, page, <Page />, 50);
      expect(page.wrong).toEqual([]);
    });

    test('a hook whose callback leads to the store commits no earlier value after two changes', async () => {
      const [store, page] = [createStore(), searchPage('hook', wait)];
      function Page() {
        const query = store.use();
        return page.Results({ query, values: [provide(Query, () => query)] });
      }
      const stage = await type(store, page, <Page />, 2);
      expect(page.wrong).toEqual([]);
      stage.logged.length = 0;
    });

    test.each(Object.keys(owners))(
      'the warning for a %s names the callback, not the filter beside it',
      async (owner) => {
        const [store, page] = [createStore(), searchPage(owner, wait)];
        function Page() {
          const query = store.use();
          const values = [provide(Query, query), provide(Filter, { query }), provide(Value, () => {})];
          return <page.Results query={query} values={values} />;
        }
        const warnings = (await type(store, page, <Page />, 12)).logged.splice(0);
        expect(warnings.filter((message) => !message.includes('the value Value'))).toEqual([]);
        expect(warnings.some((message) => message.includes('above the Suspense boundary'))).toBe(!isProduction);
      },
    );

    describe.each(Object.keys(owners))('a %s below a reader that never stops', (owner) => {
      test.each([
        ['callback', () => () => {}],
        ['map', () => new Map()],
      ])('shows with a new %s in at most five loads, and names it', async (_, make) => {
        const [store, page] = [createStore(), searchPage(owner, wait)];
        const Row = memo(() => (
          <page.Results query="shown" values={[provide(Query, 'shown'), provide(Value, make())]} />
        ));
        const Page = () => (store.use(), (<Row />));
        const timer = setInterval(store.next, 15);
        onTestFinished(() => clearInterval(timer));
        const stage = createStage({ strict });
        await stage.render(app(<Page />, [page.module]));
        await stage.shows('shown');
        expect(page.loads).toBeLessThanOrEqual(5);
        expect(stage.logged.splice(0).some((message) => message.includes('the value Value'))).toBe(!isProduction);
      });
    });
  });
});
