import { QueryClient, QueryClientProvider, useSuspenseQuery } from '@tanstack/react-query';
import { lazy, useLayoutEffect } from 'react';
import { defineModule, provide, Scope, useInstance, useService } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { app, Loaded, selfLoading, usePromise, Value } from '../../support/pages.js';
import { Boundary, inEveryMode } from '../../support/stage.js';
import { collectUntil, gate } from '../../support/time.js';

// oxlint-disable react/rules-of-hooks -- each case brings its own hook

// Promises that are not scopewell's, with the boundary above the scope that made them.

function modelOn(response) {
  const built = [];
  class Model {
    promise = response.then((text) => text);
    query = { queryKey: ['order'], queryFn: vi.fn(() => response) };
    serial = built.push(this);
  }
  return { Model, built, module: defineModule('page', ({ bind }) => void bind(Model).toSelf()) };
}

inEveryMode((createStage) => {
  for (const how of ['render', 'transition']) {
    for (const [name, useText] of Object.entries({
      'use(vm.promise)': (Model) => usePromise(useService(Model).promise),
      'use() of a private instance': (Model) => usePromise(useInstance(Model).promise),
      'useSuspenseQuery(vm.query)': (Model) => useSuspenseQuery(useService(Model).query).data,
    })) {
      test(`${name} shows, and builds one view model (${how})`, async () => {
        const response = gate();
        const { Model, built, module } = modelOn(response.promise);
        const Text = () => useText(Model);
        const Page = () => (
          <Scope modules={[module]}>
            <Text />
          </Scope>
        );
        const client = new QueryClient();
        const ui = (children) => <QueryClientProvider client={client}>{app(children)}</QueryClientProvider>;
        const stage = createStage();
        await stage.render(ui('before'));
        await stage[how](ui(<Page />));
        await stage.shows(how === 'render' ? 'wait' : 'before');
        await stage.run(() => response.resolve('done'));
        await stage.shows('done');
        expect(built).toHaveLength(1);
      });
    }
  }

  test('a promise that has rejected is made anew after retryServices', async () => {
    let server = gate();
    let built = 0;
    class Model {
      promise = (built++, server.promise.then((text) => text));
    }
    const module = defineModule('page', ({ bind }) => void bind(Model).toSelf());
    const Text = () => usePromise(useService(Model).promise);
    const stage = createStage();
    await stage.render(
      app(
        <Boundary>
          <Scope modules={[module]}>
            <Text />
          </Scope>
        </Boundary>,
      ),
    );
    await stage.run(() => server.reject(Object.assign(new Error('offline'), { code: 'own' })));
    await stage.shows('failed:own');
    expect(built).toBe(1);
    server = gate();
    await stage.run(() => stage.element.querySelector('button').click());
    await stage.run(() => server.resolve('done'));
    await stage.shows('done');
  });

  for (const rows of ['different', 'identical']) {
    test(`one retry makes anew the promises that have rejected in ${rows} rows`, async () => {
      let server = gate();
      class Model {
        promise = server.promise.then((text) => text);
      }
      const module = defineModule('row', ({ bind }) => void bind(Model).toSelf());
      const Text = () => usePromise(useService(Model).promise);
      const row = (id) => (
        <Scope key={id} modules={[module]} values={[provide(Value, rows === 'identical' ? 0 : id)]}>
          <Text />
        </Scope>
      );
      const stage = createStage();
      await stage.render(app(<Boundary>{[0, 1, 2].map(row)}</Boundary>));
      await stage.run(() => server.reject(Object.assign(new Error('offline'), { code: 'own' })));
      await stage.shows('failed:own');
      server = gate();
      await stage.run(() => stage.element.querySelector('button').click());
      await stage.run(() => server.resolve('.'));
      await stage.shows('...');
    });
  }

  test('a transition holds the old page over a load and then a lazy chunk, with one load', async () => {
    const { module, started, instances } = selfLoading(10);
    const chunk = gate();
    const Lazy = lazy(() => chunk.promise);
    const Text = () => <Lazy id={useService(Loaded).id} />;
    const Page = () => (
      <Scope modules={[module]} values={[provide(Value, 'a')]}>
        <Text />
      </Scope>
    );
    const shown = vi.fn();
    const Fallback = () => (useLayoutEffect(() => void shown(), []), 'wait');
    const stage = createStage();
    await stage.render(app('before', [], <Fallback />));
    await stage.transition(app(<Page />, [], <Fallback />));
    await stage.during(() => vi.waitFor(() => expect(instances).toHaveLength(1)));
    await stage.during(() => collectUntil(() => true));
    expect(stage.text()).toBe('before');
    await stage.run(() => chunk.resolve({ default: ({ id }) => id }));
    await stage.shows('a');
    expect([started.length, shown.mock.calls.length]).toEqual([1, 0]);
  });
});
