import { Container } from 'inversify';
import { renderToString } from 'react-dom/server';
import {
  Provider,
  useAllInjections,
  useContainer,
  useInjection,
  useNamedInjection,
  useOptionalInjection,
  useTaggedInjection,
} from 'scopewell/inversify-react';
import { expect, test, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { inEveryMode } from '../support/stage.js';
import { containerWith, Show } from './support.js';

const under = (container, hook, seen?) => (
  <Provider container={container}>
    <Show hook={hook} seen={seen} />
  </Provider>
);

inEveryMode((createStage) => {
  test('a transient is kept across renders, and is neither mounted nor disposed', async () => {
    const { Service } = probe();
    const container = new Container();
    container.bind(Service).toDynamicValue(() => new Service());
    const [stage, seen] = [createStage(), []];
    const useService = () => useInjection(Service);
    await stage.render(under(container, useService, seen));
    await vi.waitFor(() => expect(stage.text()).toContain('serial'));
    const first = seen.splice(0).at(-1);
    await stage.render(under(container, useService, seen));
    await vi.waitFor(() => expect(seen.at(-1)).toBe(first));
    await stage.unmount();
    expect(first).toMatchObject({ mounts: 0, disposals: 0 });
  });

  test('a new id, name or container gives a new service', async () => {
    const container = containerWith({ a: 1, b: 2 });
    for (const name of ['x', 'y']) container.bind('named').toConstantValue(name).whenNamed(name);
    const stage = createStage();
    const steps = [
      [container, 'a', 'x', '[1,"x"]'],
      [container, 'b', 'y', '[2,"y"]'],
      [containerWith({ b: 3 }, { parent: container }), 'b', 'y', '[3,"y"]'],
    ];
    for (const [from, id, name, text] of steps) {
      const useBoth = () => [useInjection(id), useNamedInjection('named', name)];
      await stage.render(under(from, useBoth));
      await stage.shows(text);
    }
  });
});

function resultOf(container, hook) {
  const seen = [];
  renderToString(under(container, hook, seen));
  return seen[0];
}

test('useOptionalInjection makes its default only when nothing is bound', () => {
  const container = containerWith({ bound: null });
  const makeDefault = vi.fn(() => 'default');
  const useAll = () => [
    useOptionalInjection('bound', makeDefault),
    useOptionalInjection('absent'),
    useOptionalInjection('absent', makeDefault),
  ];
  expect(resultOf(container, useAll)).toEqual([null, undefined, 'default']);
  expect(makeDefault).toHaveBeenCalledOnce();
  expect(makeDefault.mock.calls[0][0]).toBe(container);
});

test('useOptionalInjection does not hide a bound service that fails', () => {
  const container = new Container();
  container.bind('page').toResolvedValue((api) => api, ['api']);
  const usePage = () => useOptionalInjection('page');
  expect(() => resultOf(container, usePage)).toThrow('api');
});

test('all, named and tagged bindings', () => {
  const container = containerWith({ step: 1 });
  container.bind('step').toConstantValue(2);
  container.bind('db').toConstantValue('replica').whenNamed('replica');
  container.bind('db').toConstantValue('north').whenTagged('region', 'north');
  const useAll = () => [
    useAllInjections('step'),
    useAllInjections('absent'),
    useNamedInjection('db', 'replica'),
    useTaggedInjection('db', 'region', 'north'),
  ];
  expect(resultOf(container, useAll)).toEqual([[1, 2], [], 'replica', 'north']);
});

test('useContainer gives the container, or what a function takes from it', () => {
  const container = containerWith({ a: 1 });
  const useSelected = () => useContainer((given) => given.get('a'));
  expect(resultOf(container, useContainer)).toBe(container);
  expect(resultOf(container, useSelected)).toBe(1);
});

test('wrong use is explained', () => {
  const useUndefined = () => useInjection(undefined);
  expect(() => renderToString(<Show hook={useContainer} />)).toThrow('useContainer() has no container above it');
  expect(() => resultOf(new Container(), useUndefined)).toThrow(/useInjection\(\) needs .* circular import/);
  for (const container of [undefined, {}, () => {}]) {
    expect(() => resultOf(container, useContainer)).toThrow('<Provider container> needs an inversify 8 Container');
  }
});
