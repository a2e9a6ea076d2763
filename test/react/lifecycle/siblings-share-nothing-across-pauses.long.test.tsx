import { lazy, Suspense, useLayoutEffect } from 'react';
import { defineModule, Scope, useInstance, useService } from 'scopewell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { app, Loaded, Slow, times, usePromise } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { createStage, strictModes } from '../../support/stage.js';
import { blockFor, sleep } from '../../support/time.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// Identical siblings in a retry, with something between them that makes React pause.

const never = new Promise(() => {});
const Waiting = () => (blockFor(1), usePromise(never));

/** React 19 ends a slice at each of these. */
const pauses = (count) =>
  times(count, (key) => (
    <Suspense key={key}>
      <Waiting />
    </Suspense>
  ));

/** A component that moves the clock on by three seconds, the first time that it renders. */
function slowForSeconds() {
  const realNow = performance.now.bind(performance);
  let skipped = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + skipped);
  // React must not see its clock go back.
  onTestFinished(() => sleep(skipped).then(() => spy.mockRestore()));
  // oxlint-disable-next-line react/globals -- it stands for time
  return () => ((skipped = 3000), null);
}

function createPanes(kind) {
  const { Service, load, loads } = probe();
  const module = defineModule('pane', ({ bind }) => {
    bind(Service).toSelf([]).scoped();
    bind(Loaded).toAsync(load, []).scoped();
  });
  const panesOf = new Map();
  function Content({ pane }) {
    const instance = kind === 'hook' ? useInstance(Service) : useService(Service);
    useLayoutEffect(() => void panesOf.set(instance, new Set(panesOf.get(instance)).add(pane)));
    return '.';
  }
  const Around = kind === 'hook' ? ({ children }) => children : Scope;
  const Pane = ({ pane, children }) => (
    <Around>
      <Content pane={pane} />
      {children}
    </Around>
  );

  async function expectOwnInstancesInRetry(stage, panes, count) {
    // In its first 300 ms behind a fallback, React begins again for any promise that settles.
    const Chunk = lazy(() => sleep(350).then(() => ({ default: () => panes })));
    await stage.render(app(<Chunk />, [module]));
    await stage.shows('.'.repeat(count));
    expect([...panesOf.values()].map(({ size }) => size)).toEqual(Array(count).fill(1));
  }
  return { Pane, loads, expectOwnInstancesInRetry };
}

// Only on the real scheduler, since act() has no time slices.
describe.each(strictModes)('StrictMode %s', (strict) => {
  describe.each(['scope', 'hook'])('twins share nothing (%s)', (kind) => {
    test('across a render that takes seconds', async () => {
      const { Pane, expectOwnInstancesInRetry } = createPanes(kind);
      const Seconds = slowForSeconds();
      const slow = times(4, (key) => <Slow key={key} />);
      const panes = (
        <>
          <Pane pane={0} />
          <Slow />
          <Seconds />
          {slow}
          <Pane pane={1} />
        </>
      );
      await expectOwnInstancesInRetry(createStage({ strict }), panes, 2);
    });

    test('when each ends a slice at a promise', async () => {
      const { Pane, expectOwnInstancesInRetry } = createPanes(kind);
      const panes = times(12, (pane) => (
        <Pane key={pane} pane={pane}>
          {pauses(1)}
        </Pane>
      ));
      await expectOwnInstancesInRetry(createStage({ strict }), panes, 12);
    });

    test('across many such slices', async () => {
      const { Pane, expectOwnInstancesInRetry } = createPanes(kind);
      const panes = (
        <>
          {times(4, (pane) => (
            <Pane key={pane} pane={pane} />
          ))}
          {pauses(20)}
          <Pane pane={4} />
        </>
      );
      await expectOwnInstancesInRetry(createStage({ strict }), panes, 5);
    });
  });

  test('twins share nothing when a load behind a boundary of their own settles between them', async () => {
    const { Pane, loads, expectOwnInstancesInRetry } = createPanes('scope');
    const Reader = () => (useService(Loaded), null);
    const Settle = () => (loads.splice(0).forEach(({ finish }) => finish()), (<Slow />));
    const panes = times(3, (pane) => [
      <Pane key="pane" pane={pane}>
        <Suspense>
          <Reader />
        </Suspense>
      </Pane>,
      <Settle key="settle" />,
    ]);
    await expectOwnInstancesInRetry(createStage({ strict }), panes, 3);
  });
});
