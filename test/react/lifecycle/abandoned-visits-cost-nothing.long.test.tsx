import { Suspense } from 'react';
import { defineModule, provide, provideLive, Scope, useInstance, useService, useStoreState } from 'scopewell';
import { describe, expect, test } from 'vitest';
import { app, Loaded, Own, Value } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { inEveryMode } from '../../support/stage.js';
import { sleep } from '../../support/time.js';

// A user who leaves before a load has ended, which must not be taken for a value that is new in each retry.

const Show = () => useService(Loaded).id;
const InScope = ({ values }) => (
  <Scope values={values}>
    <Show />
  </Scope>
);
const Card = ({ values }) => useInstance(Loaded, values).id;
const owners = { scope: InScope, hook: Card };

function fixture(Owner, pass = provide) {
  const { load, loads } = probe();
  const start = (value) => load(pass === provide ? value : value.getSnapshot());
  const modules = [defineModule('page', ({ bind }) => void bind(Loaded).toAsync(start, [Value]).scoped())];
  const page = (id) => <Owner values={[pass(Value, id)]} />;
  return { loads, page, ui: (children) => app(children, modules) };
}

inEveryMode((createStage) => {
  /** Starts `count` visits, and lets each one's load end after the user has left. */
  async function abandon(stage, { loads, page, ui }, count, how = 'transition', wrap = (element) => element) {
    await stage.render(ui('list'));
    for (let visit = 0; visit < count; visit++) {
      await stage[how](ui(wrap(page(`left ${visit}`))));
      await stage.render(ui('list'));
      await stage.run(() => loads.at(-1).finish());
      await stage.during(() => sleep(5));
    }
  }

  describe.each(Object.keys(owners))('after visits that were abandoned, a %s', (kind) => {
    test('holds the old page, and does not wait for a slow item that was left too', async () => {
      const [stage, life] = [createStage(), fixture(owners[kind])];
      await abandon(stage, life, 2);
      for (const id of ['slow', 'fast']) await stage.transition(life.ui(life.page(id)));
      expect([stage.text(), life.loads.at(-1).id]).toEqual(['list', 'fast']);
      await stage.run(() => life.loads.at(-1).finish());
      await stage.shows('fast');
    });

    test('still compares the live data that its load has read', async () => {
      const [stage, life] = [createStage(), fixture(owners[kind], provideLive)];
      await abandon(stage, life, 2);
      for (const user of ['ann', 'bob']) await stage.render(life.ui(life.page(user)));
      await stage.run(() => life.loads.forEach(({ finish }) => finish()));
      await stage.shows('bob');
    });

    test('shows though a load has read a live value that keeps changing', async () => {
      const [stage, life] = [createStage(), fixture(owners[kind], provideLive)];
      await abandon(stage, life, 1);
      for (let tick = 0; tick < 6; tick++) {
        const earlier = life.loads.at(-1);
        await stage.render(life.ui(life.page(`tick ${tick}`)));
        await stage.run(earlier.finish);
      }
      await expect.poll(stage.text).toMatch(/^tick/);
    });
  });

  test('a hook gets no error after sixty cards that were left while they loaded', async () => {
    const [stage, life] = [createStage(), fixture(Card)];
    const card = (element) => <Suspense>{element}</Suspense>;
    await abandon(stage, life, 60, 'render', card);
    await stage.render(life.ui(card(life.page('last'))));
    await stage.run(() => life.loads.at(-1).finish());
    await stage.shows('last');
    expect(life.loads).toHaveLength(61);
  });

  test('live data is still compared after an earlier load of the scope has succeeded', async () => {
    const { load, loads } = probe();
    const module = defineModule('page', ({ bind }) => {
      bind(Own).toAsync(() => load('first'));
      bind(Loaded).toAsync((live) => load(live.getSnapshot()), [Value]);
    });
    const Waterfall = () => (useService(Own), useService(Loaded).id);
    const stage = createStage();
    const finish = (id) => stage.run(() => loads.findLast((each) => each.id === id).finish());
    for (const user of ['ann', 'bob', 'cy']) {
      await stage.render(
        app(
          <Scope modules={[module]} values={[provideLive(Value, user)]}>
            <Waterfall />
          </Scope>,
        ),
      );
      await finish('first');
    }
    await finish('cy');
    await stage.shows('cy');
  });

  test('a live value that only a hook reads restarts no load', async () => {
    const { load, loads } = probe();
    const modules = [defineModule('page', ({ bind }) => void bind(Loaded).toAsync(() => load(' loaded')))];
    const Clock = () => useStoreState(useService(Value));
    const stage = createStage();
    for (const seconds of [1, 2, 3]) {
      await stage.render(
        app(
          <Scope modules={modules} values={[provideLive(Value, seconds)]}>
            <Clock />
            <Show />
          </Scope>,
        ),
      );
    }
    await stage.run(() => loads[0].finish());
    await stage.shows('3 loaded');
    expect(loads).toHaveLength(1);
  });
});
