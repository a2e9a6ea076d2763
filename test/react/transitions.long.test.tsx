import { memo, startTransition, Suspense, useLayoutEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { defineModule, provide, Scope, token, useInstance, useService } from 'scopewell';
import { describe, expect, test } from 'vitest';
import { app, Loaded, Own, Value } from '../support/pages.js';
import { createStage, strictModes } from '../support/stage.js';
import { sleep } from '../support/time.js';

// Rows of which some hold up an update while others are retried behind their fallbacks.
// React then renders the same row in turn with the old query and with the new one.

const [Row, Query] = ['Row', 'Query'].map((name) => token(name));

const inputs = {
  transition: (echo, search) => flushSync(() => (echo(), startTransition(search))),
  // React 18 lets this wait too.
  timer: (_, search) => search(),
};

/** Types `keys` queries, and gives a row's most loads and the wrong results that were committed. With `extra`, rows are scopes. */
async function typeInto(stage, { delays, keys, gap, input = 'transition', wrap = memo, hasQuery, extra }) {
  const loads = delays.map(() => 0);
  const load = (row, read) => (loads[row]++, sleep(delays[row]).then(read));
  const module = defineModule('row', ({ bind }) => {
    bind(Own).toAsync(load, [Row, Value]);
    bind(Loaded)
      .toAsync((row, query) => load(row, () => query), [Row, Query])
      .scoped();
  });
  const wrong = [];
  function useText(found, { row, query }) {
    useLayoutEffect(() => {
      if (found !== query) wrong.push([row, query, found]);
    });
    return `${found};`;
  }
  function WithHook({ row, query }) {
    const found = useInstance(Own, [provide(Row, row), provide(Query, hasQuery && query), provide(Value, () => query)]);
    return useText(found, { row, query });
  }
  const Body = (props) => useText(useService(Loaded), props);
  const WithScope = ({ row, query }) => (
    <Scope values={[provide(Row, row), provide(Query, query), provide(Value, extra())]}>
      <Body row={row} query={query} />
    </Scope>
  );
  const Results = wrap(extra ? WithScope : WithHook);
  let setters;
  function Page() {
    const [[, setText], [query, setQuery]] = [useState(0), useState(0)];
    useLayoutEffect(() => void (setters = { setText, setQuery }));
    return delays.map((_, row) => (
      <Suspense key={row} fallback="wait">
        <Results row={row} query={query} />
      </Suspense>
    ));
  }
  async function showsForGood(query) {
    let before;
    do {
      before = loads.join();
      await stage.shows(`${query};`.repeat(delays.length));
      await sleep(100);
    } while (loads.join() !== before);
  }
  await stage.render(app(<Page />, [module]));
  await showsForGood(0);
  for (let key = 1; key <= keys; key++) {
    inputs[input](
      () => setters.setText(key),
      () => setters.setQuery(key),
    );
    await sleep(gap);
  }
  await showsForGood(keys);
  return { mostLoads: Math.max(...loads), wrong };
}

const typings = {
  'two rows': { delays: [180, 50], keys: 5, gap: 320, hasQuery: true },
  'five rows': { delays: [50, 180, 190, 60, 170], keys: 4, gap: 340 },
  'rows that the echo renders too': { delays: [80, 170, 150, 90], keys: 10, gap: 130, wrap: (Results) => Results },
  'rows that a timer updates': { delays: [160, 150, 70, 170, 125], keys: 4, gap: 280, input: 'timer' },
  'rows with more keys than React has lanes': { delays: [40, 330, 120], keys: 20, gap: 50 },
};

const extras = { callback: () => () => {}, 'nested object': () => ({ filter: { tags: [] } }) };

// Only React's internals tell an update from a retry.
describe.skipIf(hidesInternals).each(strictModes)('StrictMode %s', (strict) => {
  test.each(Object.keys(typings))('with an inline callback, %s commit no other query than theirs', async (name) => {
    const stage = createStage({ strict });
    const { mostLoads, wrong } = await typeInto(stage, typings[name]);
    expect(wrong).toEqual([]);
    expect(mostLoads).toBeLessThanOrEqual(4 * (typings[name].keys + 1));
    stage.logged.length = 0;
  });

  test.each(Object.keys(extras))('scopes with a new %s take at most five loads for a key', async (kind) => {
    const stage = createStage({ strict });
    const typing = { ...typings['five rows'], wrap: (Results) => Results, extra: extras[kind] };
    const { mostLoads, wrong } = await typeInto(stage, typing);
    expect(wrong).toEqual([]);
    expect(mostLoads).toBeLessThanOrEqual(5 * (typing.keys + 1));
    stage.logged.length = 0;
  });
});
