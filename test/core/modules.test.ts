import { observable } from 'mobx';
import { all, createRootScope, defineModule, verify } from 'scopewell/core';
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
    const reordered = retry.with({ times: 2, on: [{ status: 502 }] });
    expect(createRootScope({ modules: [feature(), feature(), reordered] }).get(all(Url))).toHaveLength(1);
    const below = createRootScope({ modules: [reordered] }).createScope({ modules: [feature()] });
    expect(below.get(all(Url))).toHaveLength(1);
  });

  test('reach each scope that loads the module in the order of keys that it gave', () => {
    const given = [{ by: { name: 1, date: 1 } }, { by: { date: 1, name: 1 } }, { a: 1, b: 1 }, { b: 1, a: 1 }];
    const modules = given.map((options) => holder.with(options));
    const seen = modules.map((module) => createRootScope({ modules: [module] }).get(Url));
    expect(JSON.stringify(seen)).toBe(JSON.stringify(given));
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
    [[], Array(1)],
    [{}, { field: undefined }],
    [
      [[1], [2], [1]],
      [[1], [2], [2]],
    ],
  ])('%o and %o differ', (a, b) => {
    expect(retry.with({ value: a })).not.toBe(retry.with({ value: b }));
  });

  const holder = defineModule('holder', ({ bind }, options) => bind(Url).toValue(options));
  const givenFor = (options) => createRootScope({ modules: [holder.with(options)] }).get(Url);

  function read() {
    return this.token;
  }

  test.each([
    ['an object with a method', () => ({ token: '', read })],
    [
      'an object with a getter',
      () => Object.defineProperty({}, 'token', { enumerable: true, get: () => JSON.parse('') }),
    ],
    ['an observable', () => observable({ count: 0 })],
    ['an observable list', () => observable([])],
    ['a client that is a proxy', () => new Proxy({}, { get: () => read })],
    ['a class instance', () => new Date(0)],
    ['a list of its own class', () => new (class extends Array {})()],
  ])('pass %s as it is, and compare it by identity, whatever its state', (_, make) => {
    const [first, second] = [make(), make()];
    const module = holder.with({ deep: [{ auth: first }] });
    for (const auth of [first, second]) expect(givenFor({ deep: [{ auth }] }).deep[0].auth === auth).toBe(true);
    first[0] = 'changed';
    expect(holder.with({ deep: [{ auth: first }] })).toBe(module);
  });

  test('reach the module as a frozen copy, and stay free to change', () => {
    const options = { headers: { user: 'a' }, retries: [{ on: 502 }], ref: { current: null } };
    const given = givenFor(options);
    options.headers.user = 'b';
    options.retries.pop();
    expect(given).toEqual({ headers: { user: 'a' }, retries: [{ on: 502 }], ref: { current: null } });
    expect([given, given.headers, given.retries, given.retries[0], given.ref].every(Object.isFrozen)).toBe(true);
  });

  test('may be functions, or lists of them', () => {
    expect(holder.with({ read, steps: [read] })).toBe(holder.with({ read, steps: [read] }));
  });

  test('keep the order of their keys, and odd keys too', () => {
    const odd = JSON.parse('{ "z": 1, "__proto__": { "polluted": true }, "a": 2 }');
    const { bare, copy } = givenFor({ copy: odd, bare: Object.assign(Object.create(null), { [Url]: 1 }) });
    expect([JSON.stringify(copy), copy.polluted]).toEqual([JSON.stringify(odd), undefined]);
    expect([Object.getPrototypeOf(bare), bare[Url]]).toEqual([null, 1]);
  });

  test.each([
    ['are large', () => Array.from({ length: 5000 }, (_, id) => ({ id }))],
    ['lead back to themselves', () => ((tree) => Object.assign(tree, { children: [{ parent: tree }] }))({})],
    ['have 2^100 paths', () => Array.from({ length: 100 }).reduce((inner) => [inner, inner], {})],
  ])('are data though they %s', (_, make) => {
    expect(holder.with(make()) === holder.with(make())).toBe(true);
    expect(Object.isFrozen(givenFor(make()))).toBe(true);
  });

  test('are equal whether or not their equal parts are one object', () => {
    const part = { on: [502] };
    expect(holder.with([part, part])).toBe(holder.with([{ on: [502] }, { on: [502] }]));
  });
});

test('nested objects of dependencies take nothing from the length of a chain', () => {
  const nest = (leaf) => Array.from({ length: 200 }).reduce((inner) => ({ inner }), leaf);
  const module = moduleOf(({ bind }) => {
    bind('link0').toValue('end');
    for (let at = 1; at < 250; at++) bind(`link${at}`).toResultOf(Object.keys, [nest(`link${at - 1}`)]);
  });
  expect(createRootScope({ modules: [module] }).get('link249')).toEqual(['inner']);
  expect(verify({ modules: [module] })).toEqual([]);
});

describe('10,000 levels are LIMIT', () => {
  const deep = (leaf) => Array.from({ length: 10_000 }).reduce((inner) => ({ inner }), leaf);
  const chain = defineModule('chain', ({ include }, left: number) => left && include(chain.with(left - 1)));
  const wrapping = moduleOf(({ bind, wrap }) => {
    bind(Url).toResultOf(String);
    for (let level = 0; level < 10_000; level++) wrap(Url, String);
  });

  test.each([
    ['in options', () => http.with(deep(1))],
    ['in modules that define one another', () => chain.with(10_000)],
    ['in an object of dependencies', () => createRootScope().get(deep(Url))],
    ['in wrappers', () => createRootScope({ modules: [wrapping] }).get(Url)],
  ])('%s', (_, action) => {
    expect(failureOf(action).code).toBe('LIMIT');
    expect(chain.with(2).name).toBe('chain');
  });

  test('for verify too', () => {
    expect(verify({ modules: [wrapping] }).map(({ code }) => code)).toEqual(['LIMIT']);
  });
});
