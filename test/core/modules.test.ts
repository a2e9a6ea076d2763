import { observable } from 'mobx';
import { all, createRootScope, defineModule } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { failureOf, moduleOf, tokens } from './support.js';

const { Plugin, Url } = tokens();
const http = defineModule('http', ({ bind }, options: { url: string; headers?: object }) => {
  bind(Url).toValue(options.url);
});

test('a module that a scope reaches twice loads once, before those that include it', () => {
  const shared = moduleOf(({ bind }) => bind(Plugin).toValue('shared'));
  const [left, right] = ['left', 'right'].map((name) =>
    moduleOf(({ bind, include }) => {
      bind(Plugin).toValue(name);
      include(shared);
    }),
  );
  expect(createRootScope({ modules: [left, right, shared, left] }).get(all(Plugin))).toEqual([
    'shared',
    'left',
    'right',
  ]);
});

test('includes with 2^100 paths load at once', () => {
  let top = moduleOf(({ bind }) => bind(Plugin).toValue('bottom'));
  for (let level = 0; level < 100; level++) top = moduleOf(({ include }) => include(top, top));
  expect(createRootScope({ modules: [top] }).get(Plugin)).toBe('bottom');
});

test('a module cannot change once it is defined', () => {
  let kept;
  let chain;
  moduleOf((binder) => {
    kept = binder;
    chain = binder.bind(Url).toResultOf(String);
  });
  const changes = [() => kept.bind(Url).toValue(''), () => kept.include(), () => kept.wrap(Url, String), chain.scoped];
  for (const change of changes) expect(failureOf(change).message).toContain('"app" is already defined');
});

test('a scope is not affected by later changes to its list of modules', () => {
  const modules = [http.with({ url: '/a' })];
  const root = createRootScope();
  const first = root.createScope({ modules });
  modules[0] = http.with({ url: '/b' });
  expect([first.get(Url), root.createScope({ modules }).get(Url)]).toEqual(['/a', '/b']);
});

test('options that are equal give the same module', () => {
  expect(http.with({ url: '/a' })).toBe(http.with({ url: '/a' }));
  expect(http.with({ url: '/a' })).not.toBe(http.with({ url: '/b' }));
  expect(http.with({ url: '/a', headers: {} })).toBe(http.with({ url: '/a', headers: {} }));
  expect(createRootScope({ modules: [http.with({ url: '/a' }), http.with({ url: '/a' })] }).get(Url)).toBe('/a');
});

test('unequal options are INVALID in one scope, and fine in a child', () => {
  const feature = moduleOf(({ include }) => include(http.with({ url: '/b' })));
  const error = failureOf(() => createRootScope({ modules: [http.with({ url: '/a' }), feature] }));
  expect(error).toMatchObject({ code: 'INVALID', message: expect.stringContaining('"http" with two sets of options') });
  const root = createRootScope({ modules: [http.with({ url: '/a' })] });
  expect(root.createScope({ modules: [feature] }).get(Url)).toBe('/b');
});

test('a module with options that is listed without them says how to pass them', () => {
  expect(failureOf(() => createRootScope({ modules: [http] })).message).toContain('module.with(options)');
});

test('options may have a default value', () => {
  const module = defineModule('http', ({ bind }, url: string | undefined = '/default') => bind(Url).toValue(url));
  const urlOf = (listed) => createRootScope({ modules: [listed] }).get(Url);
  expect([module.with('/a'), module.with(undefined), module].map(urlOf)).toEqual(['/a', '/default', '/default']);
});

describe('options', () => {
  const retry = defineModule('retry', ({ bind }, options) => bind(Url).toValue(JSON.stringify(options)));
  const seenBy = (module) => JSON.parse(createRootScope({ modules: [module] }).get(Url));

  test('are read as they are at each call, however they were changed', () => {
    const config = { url: '/a', on: [502] };
    const first = retry.with(config);
    config.url = '/b';
    const second = retry.with(config);
    config.on.push(503);
    expect([first, second, retry.with(config), retry.with({ url: '/a', on: [502] })].map(seenBy)).toEqual([
      { url: '/a', on: [502] },
      { url: '/b', on: [502] },
      { url: '/b', on: [502, 503] },
      { url: '/a', on: [502] },
    ]);
  });

  test('are compared at any depth, in any order of keys', () => {
    const feature = () => moduleOf(({ include }) => include(retry.with({ on: [{ status: 502 }], times: 2 })));
    expect(retry.with({ times: 2, on: [{ status: 502 }] })).toBe(retry.with({ on: [{ status: 502 }], times: 2 }));
    expect(createRootScope({ modules: [feature(), feature()] }).get(all(Url))).toHaveLength(1);
  });

  test.each([
    [1, '1'],
    [
      [1, 2],
      [2, 1],
    ],
    [[], {}],
    [null, undefined],
    [0, -0],
    [new Map(), new Map()],
    [() => 1, () => 1],
    [Symbol('a'), Symbol('a')],
    [{ current: null }, { current: null }],
  ])('%o and %o differ', (a, b) => {
    expect(retry.with({ value: a })).not.toBe(retry.with({ value: b }));
  });

  test.each([
    ['an observable', () => observable({ count: 0 }), (store) => store.count++],
    ['a service', () => ({ calls: [], fetch() {} }), (api) => api.calls.push(1)],
    ['a ref', () => ({ current: null }), (ref) => (ref.current = 1)],
    ['a large table', () => Array.from({ length: 20_000 }, (_, id) => ({ id })), (rows) => rows.pop()],
    [
      'a tree with links to parents',
      () => ((tree) => Object.assign(tree, { children: [{ parent: tree }] }))({}),
      () => {},
    ],
    ['a throwing getter', () => Object.defineProperty({}, 'token', { get: () => JSON.parse('') }), () => {}],
  ])('that hold %s stay the same while it does, whatever its state', (_, make, change) => {
    const module = defineModule('holder', (_binder, _options) => {});
    const value = make();
    const first = module.with({ value });
    change(value);
    expect(module.with({ value })).toBe(first);
  });

  test('with a field named current among others are no ref', () => {
    expect(retry.with({ page: { current: 1, size: 20 } })).toBe(retry.with({ page: { current: 1, size: 20 } }));
  });
});

test('a module is given the very options that it was made with, not a copy', () => {
  const options = { headers: {} };
  const module = defineModule('holder', ({ bind }, given) => bind(Url).toValue(given));
  expect(createRootScope({ modules: [module.with(options)] }).get(Url)).toBe(options);
});
