import { lazy, Suspense, useLayoutEffect, useState } from 'react';
import { defineModule, provide, Scope, token, useInstance, useService } from 'scopewell';
import { describe, expect, test } from 'vitest';
import { app, selfLoading, times, usePromise, Value } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { createStage, strictModes } from '../../support/stage.js';
import { blockFor, sleep } from '../../support/time.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// Twins, while something happens in the middle of their render that React might have begun again for.

const [Own, Other] = [token('Own'), token('Other')];

function createPanes() {
  const [own, other] = [probe(), probe()];
  const module = defineModule('panes', ({ bind }) => {
    bind(Own).toAsync(own.load, []).transient();
    bind(Other).toAsync(other.load, []).transient();
  });
  const panesOf = new Map();
  function Pane({ pane, onRender }) {
    const instance = useService(Own);
    onRender?.();
    useLayoutEffect(() => void panesOf.set(instance, new Set(panesOf.get(instance)).add(pane)));
    return '.';
  }
  const finish = () => own.loads.splice(0).forEach((load) => load.finish());
  async function expectNoSharing(stage, text) {
    for (let round = 0; round < 12 && stage.text() !== text; round++) {
      await stage.run(finish);
      await stage.during(() => sleep(60));
    }
    await stage.shows(text);
    expect([...panesOf.values()].filter(({ size }) => size > 1)).toEqual([]);
  }
  return { module, Pane, own, finish, expectNoSharing };
}

const Third = () => (useService(Other), 'third');

// Only on the real scheduler, since act() has no time slices.
describe.each(strictModes)('StrictMode %s', (strict) => {
  test('slow rows that set state during render end with their own instance, in their effects too', async () => {
    const { Service, mounted } = probe();
    const module = defineModule('rows', ({ bind }) => void bind(Service).toSelf([]).transient());
    const Chunk = lazy(() => sleep(10).then(() => ({ default: () => null })));
    const held = [];
    function Row({ row }) {
      const instance = useService(Service);
      const [previous, setPrevious] = useState();
      if (previous !== row) setPrevious(row);
      useLayoutEffect(() => void held.push([row, instance]), [row, instance]);
      blockFor(6);
      return [<Chunk key="chunk" />, '.'];
    }
    const stage = createStage({ strict });
    await stage.render(
      app(
        times(3, (row) => <Row key={row} row={row} />),
        [module],
      ),
    );
    await stage.shows('...');
    expect(new Set(new Map(held).values())).toEqual(new Set(mounted()));
    expect(mounted()).toHaveLength(3);
    expect(new Set(held.map(([row, { serial }]) => `${row} ${serial}`)).size).toBe(3);
  });

  test('a component that suspends between two hooks in a blocking render', async () => {
    const { module, Pane, finish, expectNoSharing } = createPanes();
    const page = () =>
      app(
        <>
          <Pane pane={0} />
          <Suspense fallback="-">
            <Third />
          </Suspense>
          <Pane pane={1} />
        </>,
        [module],
      );
    const stage = createStage({ strict });
    await stage.render(page());
    finish();
    for (let tick = 0; tick < 20; tick++) await Promise.resolve();
    await stage.render(page());
    await expectNoSharing(stage, '.-.');
  });

  for (const kind of ['hook', 'scope']) {
    test(`a load that settles while slow twins are rendered in slices (${kind})`, async () => {
      const { module, Pane, own, expectNoSharing } = createPanes();
      const slowly = () => {
        blockFor(6);
        own.loads.shift()?.finish();
      };
      const pane = (key) => <Pane key={key} pane={key} onRender={slowly} />;
      const scoped = (key) => <Scope key={key}>{pane(key)}</Scope>;
      const stage = createStage({ strict });
      await stage.render(app(times(6, kind === 'hook' ? pane : scoped), [module]));
      await stage.run(() => own.loads.shift().finish());
      await expectNoSharing(stage, '......');
    });
  }

  for (const kind of ['hook', 'scope']) {
    for (const how of ['render', 'transition']) {
      test(`foreign promises that settle before their twins have all rendered (${kind}, ${how})`, async () => {
        const { module, Model, started } = selfLoading(50);
        const useModel = () => (kind === 'hook' ? useInstance(Model, [provide(Value, 1)]) : useService(Model));
        const shown = new Set();
        function Content() {
          const model = useModel();
          blockFor(12);
          usePromise(model.promise);
          useLayoutEffect(() => void shown.add(model));
          return '.';
        }
        const hook = (key) => <Content key={key} />;
        const scoped = (key) => (
          <Scope key={key} modules={[module]} values={[provide(Value, 1)]}>
            <Content />
          </Scope>
        );
        const stage = createStage({ strict });
        await stage.render(app('before', [module]));
        await stage[how](app(times(6, kind === 'hook' ? hook : scoped), [module]));
        await stage.shows('......');
        expect(shown.size).toBe(6);
        expect(started).toHaveLength(6);
      });
    }
  }
});
