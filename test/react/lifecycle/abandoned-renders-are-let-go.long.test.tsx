import { pass, runTimersOf } from '../../support/slow-timers.js';
import { act, useState } from 'react';
import { abortSignal, callback, defineModule, provide, Scope, useInstance, useService } from 'scopewell';
import { describe, expect, test, vi } from 'vitest';
import { app, Loaded, Own, times, usePromise, Value } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { createStage, inEveryMode, isProduction } from '../../support/stage.js';
import { blockFor, gate } from '../../support/time.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

const OnDone = callback('OnDone');

function fixture(owner) {
  const life = probe();
  const module = defineModule('page', ({ bind }) => {
    bind(Loaded).toAsync(life.load, [Value, abortSignal()]).scoped();
    bind(Own).toAsync(life.load, [Value, abortSignal()]).given(Value);
  });
  const Show = () => `result ${useService(Loaded).serial}`;
  function Page({ id = 'a' }) {
    // A state setter leads to the whole render, so no garbage collection would end it.
    const values = [provide(Value, id), provide(OnDone, useState()[1])];
    if (owner === 'hook') return `result ${useInstance(Own, values).serial}`;
    return (
      <Scope values={values}>
        <Show />
      </Scope>
    );
  }
  return { ...life, Page, ui: (children) => app(children, [module]) };
}

inEveryMode((newStage) => {
  describe.each(['scope', 'hook'])('a %s', (owner) => {
    test("is disposed 2 s after its load's end, and a later visit loads anew", async () => {
      const { Page, ui, loads, instances } = fixture(owner);
      const stage = newStage();
      await stage.render(ui(<Page />));
      await stage.render(ui('elsewhere'));
      await stage.run(() => loads[0].finish());
      await pass(stage, 2);
      expect(instances).toMatchObject([{ mounts: 0, disposals: 1 }]);
      await stage.render(ui(<Page />));
      await stage.run(() => loads[1].finish());
      await stage.shows('result 2');
    });

    test('is aborted after 12 s if its load hangs, and a later visit does not join that', async () => {
      const { Page, ui, loads } = fixture(owner);
      const stage = newStage();
      await stage.render(ui(<Page />));
      await stage.render(ui('elsewhere'));
      await pass(stage, 12);
      expect(loads[0].signal.aborted).toBe(true);
      await stage.render(ui(<Page />));
      await stage.run(() => loads[1].finish());
      await stage.shows('result 1');
    });

    test.each(['render', 'transition'])(
      'that React still wants is kept through a load of a minute (%s)',
      async (how) => {
        const { Page, ui, loads } = fixture(owner);
        const pages = [<Page key="a" />, <Page key="b" id="b" />];
        const stage = newStage();
        await stage.render(ui('before'));
        await stage[how](ui(pages));
        await stage.run(() => loads[0].finish());
        await pass(stage, 60);
        await stage.run(() => loads[1].finish());
        await stage.shows('result 1result 2');
        expect(loads.map(({ signal }) => signal.aborted)).toEqual([false, false]);
      },
    );

    test('that waits 15 s for a foreign promise shows in the end', async () => {
      const responses = [];
      class Model {
        promise = (responses[responses.length] = gate()).promise;
      }
      const module = defineModule('page', ({ bind }) => void bind(Model).toSelf().scoped());
      const Text = () => usePromise((owner === 'hook' ? useInstance : useService)(Model).promise);
      const stage = newStage();
      await stage.render(
        app(
          <Scope modules={[module]}>
            <Text />
          </Scope>,
        ),
      );
      for (let round = 0; round < 2; round++) {
        await pass(stage, 15);
        await stage.run(() => responses[round].resolve('done'));
      }
      await stage.shows('done');
      expect(responses).toHaveLength(2);
    });
  });

  test("a mounted scope's given-up transition is not served to a later one", async () => {
    const { Page, ui, loads } = fixture('scope');
    const stage = newStage();
    await stage.render(ui(<Page />));
    await stage.run(() => loads[0].finish());
    await stage.shows('result 1');
    await stage.transition(ui(<Page id="b" />));
    await stage.render(ui(<Page />));
    await stage.run(() => loads[1].finish());
    await pass(stage, 2);
    await stage.transition(ui(<Page id="b" />));
    await stage.run(() => loads[2].finish());
    await stage.shows('result 3');
  });
});

test('a finished load is kept while a long render is on its way to it', async () => {
  const { Page, ui, loads } = fixture('hook');
  const stage = createStage();
  let onRender;
  const Heavy = () => (onRender?.(), blockFor(6), null);
  const List = () => [...times(5, (key) => <Heavy key={key} />), <Page key="page" />];
  await stage.render(ui(<List />));
  // The seconds pass between two slices of the retry.
  onRender = () => queueMicrotask(() => runTimersOf(2));
  await stage.run(() => loads[0].finish());
  await stage.shows('result 1');
  expect(loads).toHaveLength(1);
});

test.skipIf(isProduction)('all fake timers can be run while a load is pending', async ({ onTestFinished }) => {
  const { Page, ui, loads } = fixture('scope');
  const stage = createStage({ acting: true });
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  await stage.render(ui(<Page />));
  await act(() => vi.runAllTimersAsync());
  await stage.run(() => loads[0].finish());
  expect([stage.text(), loads.length]).toEqual(['result 1', 1]);
  await pass(stage, 0);
});
