import { Container, ContainerModule } from 'inversify';
import { callback, createRootScope, defineModule, factory, provide, provideLive, token, ViewModel } from 'scopewell';
import { expect, test } from 'vitest';
import { probe } from '../support/probe.js';
import { inspect, panel, shadow, until } from './panel.js';

const Id = token('Id');
const services = () => panel.table('Services', 3);

test('the tree follows scopes as they open and close, and counts no factory call', async () => {
  const { Service } = probe();
  const root = await inspect({ modules: [defineModule('app', ({ bind }) => bind(Service).toSelf([Id]).given(Id))] });
  const page = root.createScope({ name: 'page', values: [provide(Id, 7)] });
  page.createScope({ modules: [defineModule('dialog', () => {})] });
  root.get(factory(Service, [Id]))('x');
  await until(panel.tree, ['root', '  page Id: 7', '    dialog', '  factory call Service, Id: "x"']);
  expect(panel.count()).toBe('3');

  await panel.scope('dialog');
  await page.dispose();
  await until(panel.tree, ['root', '  factory call Service, Id: "x"']);
  expect(panel.count()).toBe('1');
  expect(services()).toEqual([['Service', 'transient', 'none here']]);
});

test('a scope lists its bindings with their lifetimes and what has become of each', async () => {
  const [Built, Unused, Each, Local, Slow, Broken, Value, Alias] = 'Built Unused Each Local Slow Broken Value Alias'
    .split(' ')
    .map(token);
  const app = defineModule('app', ({ bind }) => {
    bind(Built).to(class Engine {});
    bind(Unused).toResultOf(Object);
    bind(Each).toResultOf(Object).transient();
    bind(Local).toResultOf(Object).scoped('page');
    bind(Slow).toAsync(() => new Promise(() => {}));
    bind(Broken).toAsync(() => Promise.reject(new Error('offline')));
    bind(Value).toValue(1);
    bind(Alias).toAlias(Built);
  });
  const root = await inspect({ modules: [app] });
  root.get({ Built, first: Each, second: Each });
  root.getAsync(Slow).catch(() => {});
  await root.getAsync(Broken).catch(() => {});
  root.createScope({ name: 'page' }).get(Local);

  await until(services, [
    ['Built Engine', 'singleton', 'built'],
    ['Unused', 'singleton', 'not built'],
    ['Each', 'transient', 'built ×2'],
    ['Local', 'scoped(page)', 'none here'],
    ['Slow', 'singleton', 'loading'],
    ['Broken', 'singleton', 'failed'],
    ['Value', 'value', 'given'],
    ['Alias', 'alias', 'forwards'],
  ]);
  await panel.service('Broken');
  await until(panel.text, expect.stringContaining('Error: offline'));
  await panel.scope('page');
  await until(services, [['Local', 'scoped(page)', 'built']]);
});

test('an eager service is marked, and an included module names the scope that loads it', async () => {
  class Analytics {}
  const session = defineModule('session', ({ bind }) => bind(Analytics).toSelf().eager());
  const undo = defineModule('undo', () => {});
  const editor = defineModule('editor', ({ include }) => include(session, undo));
  const root = await inspect({});
  root
    .createScope({ name: 'account', modules: [session] })
    .createScope({ name: 'page' })
    .createScope({ modules: [editor] });
  await panel.scope('account');
  await until(services, [['Analytics', 'eager', 'built']]);
  await panel.scope('editor');
  await until(
    () => panel.table('Modules'),
    [
      ['undo', 'this scope'],
      ['editor', 'this scope'],
      ['session', expect.stringMatching(/^account #\d+$/)],
    ],
  );
});

test('a callback is marked, and shown as the function that it calls', async () => {
  const root = await inspect({});
  root.createScope({ name: 'editor', values: [provide(callback('OnSaved'), function close() {})] });
  await panel.scope('editor');
  await until(() => panel.table('Values'), [['OnSaved', 'callback ƒ close()']]);
});

test('a failed build is shown until one succeeds', async () => {
  let text = '{';
  const app = defineModule('app', ({ bind }) => bind(Id).toResultOf(() => JSON.parse(text)));
  const root = await inspect({ modules: [app] });
  expect(() => root.get(Id)).toThrow('Building Id failed');
  await panel.service('Id');
  await until(services, [['Id', 'singleton', 'failed']]);
  expect(panel.text()).toContain('SyntaxError');
  text = '[1]';
  root.get(Id);
  await until(services, [['Id', 'singleton', 'built']]);
  expect(panel.instances()).toEqual(['[1]']);
  expect(panel.text()).not.toContain('SyntaxError');
});

test("inversify's bindings are listed too", async () => {
  const container = new Container();
  container.bind('Clock').toDynamicValue(Object).inSingletonScope();
  container.bind('Mailer').toDynamicValue(Object).inSingletonScope();
  const legacy = new ContainerModule(({ bind }) => void bind('Cache').toDynamicValue(Object));
  const root = await inspect({ container, modules: [legacy] });
  root.get('Clock');
  await until(services, [
    ['Cache', 'transient', 'none here'],
    ['Clock', 'singleton', 'built'],
    ['Mailer', 'singleton', 'not asked for'],
  ]);
  await panel.tab('Log');
  await until(panel.log, ['built Clock']);
});

test('the filter finds scopes by name, value and binding, and keeps their parents', async () => {
  const root = await inspect();
  const list = root.createScope({ name: 'list' });
  for (const id of ['apple', 'pear']) list.createScope({ name: 'row', values: [provide(Id, id)] });
  root.createScope({ modules: [defineModule('checkout', ({ bind }) => bind(token('Basket')).toValue(1))] });
  for (const [filter, rows] of [
    ['PEAR', ['root', '  list', '    row Id: "pear"']],
    ['basket', ['root', '  checkout']],
    ['list', ['root', '  list']],
    ['nothing', []],
  ]) {
    panel.fill('Filter scopes', filter);
    await until(panel.tree, rows);
  }
  expect(panel.text()).toContain('No scope matches.');
});

test('a long list of services comes in pages, and can be filtered', async () => {
  const many = defineModule('many', ({ bind }) => {
    for (let index = 0; index < 130; index++) bind(token(`Service${index}`)).toValue(index);
  });
  await inspect({ modules: [many] });
  expect(services()).toHaveLength(100);
  await panel.press('Show more (30 left)');
  await until(() => services().length, 130);
  panel.fill('Filter services', 'e129');
  await until(services, [['Service129', 'value', 'given']]);
});

test('values are shown as text, and none of their code runs', async () => {
  const calls = [];
  const spy = (name) => () => calls.push(name);
  const loop = {};
  loop.self = loop;
  class Registry extends Map {
    entries = spy('entries');
  }
  class Nameless {}
  Object.defineProperty(Nameless, 'name', { get: spy('name') });
  const { proxy, revoke } = Proxy.revocable({}, {});
  const cases = [
    ['<img src=x>', '"<img src=x>"'],
    [Object.defineProperty({ a: 1 }, 'total', { get: spy('get'), enumerable: true }), '{ a: 1, total: (getter) }'],
    [{ toJSON: spy('toJSON'), toString: spy('toString') }, '{ toJSON: ƒ (), toString: ƒ () }'],
    [Object.defineProperty(new TypeError(), 'message', { get: spy('message') }), 'TypeError'],
    [new Registry([['a', 1n]]), 'Registry { "a" → 1n }'],
    [new Nameless(), '{}'],
    [new Set([Symbol('s'), null]), 'Set { Symbol(s), null }'],
    [loop, '{ self: { self: {…} } }'],
    [Array(1e6).fill(0), '[0, 0, 0, 0, 0, 0, …]'],
    [new Uint8Array(1e6), 'Uint8Array {…}'],
    ['x'.repeat(1e6), `"${'x'.repeat(79)}…"`],
    [new Date(0), '1970-01-01T00:00:00.000Z'],
    [new Date(NaN), 'Invalid Date'],
    [Object.create(null), '{}'],
    [undefined, 'undefined'],
    [proxy, '(unreadable)'],
  ];
  const values = [...cases.map(([value]) => provide(token('Value'), value)), provideLive(token('Locale'), 'de')];
  revoke();
  await inspect({ values });
  expect(panel.table('Values').map(([, text]) => text)).toEqual([...cases.map(([, text]) => text), 'live "de"']);
  expect(shadow().querySelector('img')).toBeNull();
  expect(calls).toEqual([]);
});

test("a view model's state is kept up to date", async () => {
  class Counter extends ViewModel {}
  const app = defineModule('app', ({ bind }) => bind(Counter).toResultOf(() => new Counter({ count: 0 })));
  const counter = (await inspect({ modules: [app] })).get(Counter);
  await panel.service('Counter');
  await until(panel.instances, ['Counter { state: { count: 0 } }']);
  counter.setState({ count: 1 });
  await until(panel.instances, ['Counter { state: { count: 1 } }']);
});

test('inside a provider it leaves other roots out', async () => {
  const { Service } = probe();
  const modules = [defineModule('app', ({ bind }) => bind(Service).toSelf())];
  const root = await inspect({ modules });
  await using other = createRootScope({ name: 'other', modules });
  other.get(Service);
  root.createScope({ name: 'mine' });
  await until(panel.tree, ['root', '  mine']);
  await panel.tab('Log');
  await until(panel.text, expect.stringContaining('will appear here'));
});
