import { lazy, Suspense, useEffect, useLayoutEffect } from 'react';
import { ContainerProvider, defineModule, provide, Scope, useInstance, useService } from 'scopewell';
import { expect, test } from 'vitest';
import { app, Loaded, Own, selfLoading, Slow, times, usePromise, Value } from '../../support/pages.js';
import { probe } from '../../support/probe.js';
import { inEveryMode } from '../../support/stage.js';
import { blockFor, sleep } from '../../support/time.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// Twins are siblings with the same modules and values, which only their places tell apart.

/** Records every instance that the effects of each pane see. */
function witness() {
  const seen = new Map();
  function useWitness(pane, instance) {
    const note = () => void seen.set(instance, (seen.get(instance) ?? new Set()).add(pane));
    useLayoutEffect(note);
    useEffect(note);
    return '.';
  }
  const expectNoSharing = (count) => expect([...seen.values()].map(({ size }) => size)).toEqual(Array(count).fill(1));
  return { useWitness, expectNoSharing };
}

const arrangements = {
  'one boundary': (pane) => pane,
  'a boundary each': (pane) => <Suspense key={pane.key}>{pane}</Suspense>,
};

inEveryMode((createStage, { acting }) => {
  if (acting) {
    test('twins under act() each get their own', () => sixPanes('scope', 'one boundary', 'render', 0));
    return;
  }

  async function sixPanes(kind, arrangement, how, renderTime) {
    const { module, Model, started } = selfLoading(100);
    const { useWitness, expectNoSharing } = witness();
    const useOwn = {
      scope: () => useService(Loaded),
      provider: () => useService(Loaded),
      promise: () => usePromise(useService(Model).promise),
      hook: () => useInstance(Own, [provide(Value, 1)]),
    }[kind];
    const Content = ({ pane }) => (blockFor(renderTime), useWitness(pane, useOwn()));
    const Wrapper = kind === 'provider' ? ContainerProvider : Scope;
    const Pane = ({ pane }) =>
      kind === 'hook' ? (
        <Content pane={pane} />
      ) : (
        <Wrapper modules={[module]} values={[provide(Value, 1)]}>
          <Content pane={pane} />
        </Wrapper>
      );
    const stage = createStage();
    await stage.render(app('before', [module]));
    await stage[how](
      app(
        times(6, (pane) => arrangements[arrangement](<Pane key={pane} pane={pane} />)),
        [module],
      ),
    );
    if (acting) await stage.during(() => new Promise((resolve) => setTimeout(resolve, 150)));
    await stage.shows('......');
    expectNoSharing(6);
    expect(started).toHaveLength(6);
  }

  for (const kind of ['scope', 'hook']) {
    for (const arrangement of Object.keys(arrangements)) {
      for (const how of ['render', 'transition']) {
        test(`twenty quick twins with foreign promises load once (${kind}, ${arrangement}, ${how})`, async () => {
          const { module, Model, started } = selfLoading(100);
          const { useWitness, expectNoSharing } = witness();
          const values = [provide(Value, 1)];
          const useModel = kind === 'hook' ? () => useInstance(Model, values) : () => useService(Model);
          const Content = ({ pane }) => useWitness(pane, usePromise(useModel().promise));
          const Pane = ({ pane }) =>
            kind === 'hook' ? (
              <Content pane={pane} />
            ) : (
              <Scope modules={[module]} values={values}>
                <Content pane={pane} />
              </Scope>
            );
          const stage = createStage();
          await stage.render(app('before', [module]));
          const panes = times(20, (pane) => arrangements[arrangement](<Pane key={pane} pane={pane} />));
          await stage[how](app(panes, [module]));
          await stage.shows('.'.repeat(20));
          expectNoSharing(20);
          expect(started).toHaveLength(20);
        });
      }
    }
  }

  for (const kind of ['scope', 'provider', 'promise', 'hook']) {
    for (const arrangement of Object.keys(arrangements)) {
      for (const [how, renderTime] of [
        ['render', 6],
        ['transition', 6],
        ['transition', 0],
      ]) {
        test(`six panes (${kind}, ${arrangement}, ${how}, ${renderTime} ms) share nothing`, () =>
          sixPanes(kind, arrangement, how, renderTime));
      }
    }
  }

  for (const renderTime of [0, 2, 6]) {
    for (const how of ['render', 'transition']) {
      test(`20 scopes whose rows differ further down load once each (${how}, ${renderTime} ms)`, async () => {
        const { module, started } = selfLoading(50);
        const Row = ({ id }) => (blockFor(renderTime), `${useInstance(Own, [provide(Value, id)]).id} `);
        const stage = createStage();
        await stage.render(app('before'));
        await stage[how](
          app(
            times(20, (id) => (
              <Scope key={id} modules={[module]}>
                <Row id={id} />
              </Scope>
            )),
          ),
        );
        await stage.shows(times(20, (id) => `${id} `).join(''));
        expect(started).toHaveLength(20);
      });
    }
  }

  test('providers in two roots share nothing', async () => {
    const { module, started } = selfLoading(100);
    const { useWitness, expectNoSharing } = witness();
    const Content = ({ pane }) => useWitness(pane, useService(Loaded));
    const stages = [createStage(), createStage()];
    await Promise.all(
      stages.map((stage, pane) =>
        stage.render(
          <Suspense>
            <ContainerProvider modules={[module]} values={[provide(Value, 1)]}>
              <Content pane={pane} />
            </ContainerProvider>
          </Suspense>,
        ),
      ),
    );
    for (const stage of stages) await stage.shows('.');
    expectNoSharing(2);
    expect(started).toHaveLength(2);
  });

  for (const [count, slow] of [
    [300, null],
    [8, <Slow key="slow" />],
  ]) {
    for (const kind of ['scope', 'hook']) {
      test(`a parent's first effects find ${count} identical rows that load nothing (${kind})`, async () => {
        const { Service } = probe();
        const module = defineModule('row', ({ bind }) => void bind(Service).toSelf().scoped());
        const { useWitness, expectNoSharing } = witness();
        const useOwn = kind === 'hook' ? useInstance : useService;
        const Row = ({ pane }) => (
          <i>
            {useWitness(pane, useOwn(Service))}
            {slow}
          </i>
        );
        const found = new Set();
        function List() {
          useLayoutEffect(() => void found.add(stage.text().length), []);
          return times(count, (pane) =>
            kind === 'hook' ? (
              <Row key={pane} pane={pane} />
            ) : (
              <Scope key={pane}>
                <Row pane={pane} />
              </Scope>
            ),
          );
        }
        const stage = createStage();
        await stage.render(app('', [module]));
        await stage.transition(app(<List />, [module]));
        await stage.shows('.'.repeat(count));
        expect([...found]).toEqual([count]);
        expectNoSharing(count);
      });
    }
  }

  test('what loads nothing is built once, though StrictMode calls each component twice', async () => {
    const { Service, instances } = probe();
    const module = defineModule('row', ({ bind }) => void bind(Service).toSelf().scoped());
    const Row = () => (useInstance(Service), useService(Service), useInstance(Service), '.');
    const stage = createStage();
    await stage.render(
      app(
        times(2, (key) => (
          <Scope key={key}>
            <Row />
          </Scope>
        )),
        [module],
      ),
    );
    expect([stage.text(), instances.length]).toEqual(['..', 6]);
  });

  test('a long list of identical scopes is built once, though a chunk holds it up', async () => {
    const { Service, instances } = probe();
    const module = defineModule('row', ({ bind }) => void bind(Service).toSelf().scoped());
    const Row = () => (useService(Service), '.');
    const Chunk = lazy(() => sleep(1).then(() => ({ default: () => null })));
    const rows = times(200, (key) => (
      <Scope key={key}>
        <Row />
      </Scope>
    ));
    const stage = createStage();
    await stage.render(app([...rows, <Chunk key="chunk" />], [module]));
    await stage.shows('.'.repeat(200));
    expect(instances).toHaveLength(200);
  });

  test('twins with a boundary inside commit with their children, and load once each', async () => {
    const { module, started } = selfLoading();
    const { useWitness, expectNoSharing } = witness();
    const Content = ({ pane }) => useWitness(pane, useService(Loaded));
    const found = new Set();
    function List() {
      useLayoutEffect(() => void found.add(stage.text()), []);
      return times(40, (pane) => (
        <Scope key={pane} modules={[module]} values={[provide(Value, 1)]}>
          <Suspense fallback="w">
            <Content pane={pane} />
          </Suspense>
        </Scope>
      ));
    }
    const stage = createStage();
    await stage.render(app(<List />));
    await stage.shows('.'.repeat(40));
    expect([[...found], started.length]).toEqual([['w'.repeat(40)], 40]);
    expectNoSharing(40);
  });
});
