import { Suspense, useCallback, useEffect, useLayoutEffect, useReducer, useState } from 'react';
import { provide, Scope, useInstance, useService } from 'scopewell';
import { describe, expect, test } from 'vitest';
import { app, Loaded, Own, selfLoading, usePromise, Value } from '../support/pages.js';
import { createStage, hidesInternals, isProduction, strictModes } from '../support/stage.js';
import { sleep } from '../support/time.js';

// oxlint-disable react/rules-of-hooks, react/immutability -- a case keeps its owner, and records what it sees

// React runs layout effects again whenever a fallback gives way. If one of those causes a render, that restarts the load.

function Measured({ instance, onMeasure, seen }) {
  useLayoutEffect(() => onMeasure({ width: 1 }), [onMeasure]);
  useEffect(() => void (seen.instance = instance));
  return 'shown';
}

const Reader = (props) => <Measured {...props} instance={useService(Loaded)} />;

function PromiseReader({ Model, ...props }) {
  return <Measured {...props} instance={usePromise(useService(Model).promise)} />;
}

const owners = {
  hook: (values, props) => <Measured {...props} instance={useInstance(Own, values)} />,
  scope: (values, props) => (
    <Scope values={values}>
      <Reader {...props} />
    </Scope>
  ),
  'scope with a fallback': (values, props) => (
    <Scope values={values} fallback="wait">
      <Reader {...props} />
    </Scope>
  ),
  'scope with a foreign promise': (values, props) => (
    <Scope values={values}>
      <PromiseReader {...props} />
    </Scope>
  ),
  'scope with a fallback and a foreign promise': (values, props) => (
    <Scope values={values} fallback="wait">
      <PromiseReader {...props} />
    </Scope>
  ),
  'scope in a boundary of its own': (values, props) => (
    <Suspense fallback="wait">{owners.scope(values, props)}</Suspense>
  ),
};

function namesValue({ logged }) {
  const warnings = logged.splice(0);
  expect(warnings.filter((message) => !message.includes('is a new one each time'))).toEqual([]);
  return warnings.some((message) => message.includes('the value Value'));
}

const unstable = {
  callback: () => () => {},
  map: () => new Map(),
  number: () => Math.random(),
};

describe.skipIf(hidesInternals).each(strictModes)('StrictMode %s', (strict) => {
  /** Waits until the page has shown for longer than React holds a fallback, with no new load. */
  async function comesToRest(stage, { started }) {
    for (let loads; loads !== started.length; await sleep(400)) {
      loads = started.length;
      expect(loads).toBeLessThanOrEqual(16);
      await stage.shows('shown');
    }
    expect(stage.text()).toBe('shown');
  }

  function pageOf(owner, useValue) {
    const life = selfLoading();
    const seen = {};
    function Page() {
      const [size, onMeasure] = useState();
      useLayoutEffect(() => void (seen.size = size));
      return owners[owner]([provide(Value, useValue(size))], { onMeasure, seen, Model: life.Model });
    }
    return { life, seen, ui: app(<Page />, [life.module]) };
  }

  describe.each(Object.keys(owners))('a %s whose content measures itself', (owner) => {
    test.each(Object.keys(unstable))('comes to rest with a new %s in each render, which is named', async (kind) => {
      const { life, ui } = pageOf(owner, unstable[kind]);
      const stage = createStage({ strict });
      void stage.render(ui);
      await comesToRest(stage, life);
      expect(namesValue(stage)).toBe(!isProduction);
    });

    test('ends with the callback that has the last measurement', async () => {
      const { life, seen, ui } = pageOf(owner, (size) => useCallback(() => size, [size]));
      const stage = createStage({ strict });
      void stage.render(ui);
      await comesToRest(stage, life);
      expect(seen.instance.id()).toBe(seen.size);
      stage.logged.length = 0;
    });
  });

  test('a measurement that each click changes is never put off', async () => {
    const life = selfLoading();
    const wrong = [];
    function Content({ page, size, setSize }) {
      const { id: loadedPage } = useInstance(Own, [provide(Value, page)]);
      const { id: loadedSize } = useInstance(Own, [provide(Value, size)]);
      useLayoutEffect(
        () => setSize((last) => (last() === loadedPage ? last : () => loadedPage)),
        [loadedPage, setSize],
      );
      useLayoutEffect(() => {
        if (loadedSize !== size) wrong.push(page);
      });
      return `page ${loadedSize()}`;
    }
    function Page({ page }) {
      const [size, setSize] = useState(() => () => 0);
      return app(<Content page={page} size={size} setSize={setSize} />, [life.module]);
    }
    const stage = createStage({ strict });
    for (let page = 0; page < 4; page++) {
      stage.element.click();
      await stage.render(<Page page={page} />);
      await stage.shows(`page ${page}`);
    }
    expect(wrong).toEqual([]);
  });

  test('a hook comes to rest beside a subscription that renders as it starts', async () => {
    const life = selfLoading();
    function Page() {
      const [, update] = useReducer((state) => state, 0);
      useEffect(() => update(), []);
      return (useInstance(Own, [provide(Value, () => {})]), 'shown');
    }
    const stage = createStage({ strict });
    void stage.render(app(<Page />, [life.module]));
    await comesToRest(stage, life);
    expect(namesValue(stage)).toBe(!isProduction);
  });
});
