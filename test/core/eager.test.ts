import { abortSignal, all, createRootScope, defineModule, factory, provide, strategy, verify } from 'scopewell/core';
import { createTestScope } from 'scopewell/testing';
import { describe, expect, test, vi } from 'vitest';
import { gate, sleep } from '../support/time.js';
import {
  childOf,
  disposals,
  failure,
  failureOf,
  holding,
  moduleOf,
  rejection,
  rootOf,
  summary,
  tokens,
} from './support.js';

const { Analytics, Api, Page, UserId } = tokens();

function watchedRoot(define, options = {}) {
  const errors = [];
  return { errors, root: rootOf(define, { onError: (error) => errors.push(summary(error)), ...options }) };
}

test('an eager service is built once for each scope that lists it, as that opens, and is disposed with it', async () => {
  const { log, named } = disposals();
  const create = vi.fn(named('analytics'));
  const module = moduleOf(({ bind }) => {
    bind(Analytics).toResultOf(create, [UserId]).eager();
    bind(Api).toResultOf(create);
  });
  const root = createRootScope({ modules: [module], values: [provide(UserId, 'a')] });
  expect(create.mock.calls).toEqual([['a']]);
  const child = root.createScope({ modules: [module], values: [provide(UserId, 'b')] });
  childOf(root, ({ include }) => include(module));
  expect(create.mock.calls).toEqual([['a'], ['b']]);
  expect(child.get(Analytics)).toBe(create.mock.results[1].value);
  await root.dispose();
  expect(log).toEqual(['analytics', 'analytics']);
});

test('of several bindings of one id, the eager ones are built, in order', () => {
  const built = [];
  const root = rootOf(({ bind }) => {
    for (const name of ['a', 'b', 'c']) {
      const chain = bind(Analytics).toResultOf(() => built.push(name));
      if (name !== 'b') chain.eager();
    }
  });
  expect(built).toEqual(['a', 'c']);
  root.get(all(Analytics));
  expect(built).toEqual(['a', 'c', 'b']);
});

test('without React it is built, but neither started nor mounted', async () => {
  const service = { onStart: vi.fn(), onMount: vi.fn(), dispose: vi.fn() };
  await rootOf(({ bind }) =>
    bind(Analytics)
      .toResultOf(() => service)
      .eager(),
  ).dispose();
  expect(Object.values(service).map(({ mock }) => mock.calls.length)).toEqual([0, 0, 1]);
});

test('one that a value replaces is not built', () => {
  const create = vi.fn();
  rootOf(({ bind }) => bind(Analytics).toResultOf(create).eager(), { values: [provide(Analytics, 'fake')] });
  expect(create).not.toHaveBeenCalled();
});

test('a test scope builds it, unless it is overridden', () => {
  const create = vi.fn();
  const modules = [moduleOf(({ bind }) => bind(Analytics).toResultOf(create).eager())];
  createTestScope({ modules, overrides: [provide(Analytics, 'fake')] });
  expect(create).not.toHaveBeenCalled();
  createTestScope({ modules });
  expect(create).toHaveBeenCalledOnce();
});

test('a failure goes to onError, stops no other, and is not kept', () => {
  let isBroken = true;
  const other = vi.fn();
  const { root, errors } = watchedRoot(({ bind }) => {
    bind(Analytics)
      .toResultOf(() => (isBroken ? JSON.parse('') : 'works'))
      .eager();
    bind(Page).toResultOf(holding, [UserId]).eager();
    bind(Api).toResultOf(other).eager();
  });
  expect(errors).toEqual(['CONSTRUCTION Analytics', 'MISSING Page > UserId']);
  expect(other).toHaveBeenCalledOnce();
  isBroken = false;
  expect(root.get(Analytics)).toBe('works');
});

describe('an eager load', () => {
  function loading() {
    const { promise, resolve, reject } = gate();
    const load = vi.fn(() => promise);
    const watched = watchedRoot(({ bind }) => {
      bind(Analytics).toAsync(load, [abortSignal()]).eager();
      bind(Page).toResultOf(holding, [Analytics]);
    });
    return { ...watched, load, resolve, reject };
  }

  test('runs in the background, and a request joins it', async () => {
    const { root, load, resolve } = loading();
    expect(load).toHaveBeenCalledOnce();
    const result = root.getAsync(Analytics);
    resolve('ready');
    expect([await result, load.mock.calls.length]).toEqual(['ready', 1]);
  });

  test('that fails goes to onError, also after a get that could not wait for it', async () => {
    const { root, errors, reject } = loading();
    expect(failure(() => root.get(Page))).toBe('ASYNC Page > Analytics');
    reject(new Error('offline'));
    await sleep();
    expect(errors).toEqual(['CONSTRUCTION Analytics']);
  });

  test.each([
    ['it', Analytics],
    ['its dependant', Page],
  ])('that fails goes only to the caller who is waiting for %s', async (_, id) => {
    const { root, errors, reject } = loading();
    const outcome = rejection(root.getAsync(id));
    reject(new Error('offline'));
    expect(await outcome).toMatch(/^CONSTRUCTION/);
    await sleep();
    expect(errors).toEqual([]);
  });

  test('that fails goes to onError if the scope that was waiting for it has gone', async () => {
    const { root, errors, reject } = loading();
    const page = defineModule('page', ({ bind }) => bind(Page).toResultOf(holding, [Analytics]));
    const child = root.createScope({ modules: [page] });
    const outcome = rejection(child.getAsync(Page));
    await child.dispose();
    reject(new Error('offline'));
    expect(await outcome).toMatch(/^DISPOSED/);
    await expect.poll(() => errors).toEqual(['CONSTRUCTION Analytics']);
  });

  test('is aborted with its scope, which is no error', async () => {
    const { root, errors, load, reject } = loading();
    await root.dispose();
    reject(new Error('aborted'));
    await sleep();
    expect([load.mock.calls[0][0].aborted, errors]).toEqual([true, []]);
  });
});

test.each([
  ['a transient', (bind) => bind(Api).toResultOf(holding).transient().eager()],
  ['a transient, said later', (bind) => bind(Api).toResultOf(holding).eager().transient()],
  ['a scoped service', (bind) => bind(Api).toResultOf(holding).eager().scoped('page')],
  ['a service with arguments', (bind) => bind(Api).toResultOf(holding).given(UserId).eager()],
  ['a strategy', (bind) => bind(strategy('Api')).toResultOf(holding).otherwise().eager()],
  ['a value', (bind) => bind(Api).toValue(1).eager()],
  ['an alias', (bind) => bind(Api).toAlias(Page).eager()],
])('.eager() on %s is INVALID', (_, define) => {
  expect(failureOf(() => moduleOf(({ bind }) => define(bind)))).toMatchObject({
    code: 'INVALID',
    message: expect.stringContaining('bind(Api) in "app" cannot take .eager()'),
  });
});

test("verify builds nothing eager, and knows that it gets no factory's arguments", () => {
  const create = vi.fn();
  const module = moduleOf(({ bind }) => {
    bind(Api).toResultOf(create).eager();
    bind(Analytics).toResultOf(create, [UserId]).eager();
    bind(Page).toResultOf(holding, [factory(Analytics, [UserId])]);
  });
  expect(verify({ modules: [module] }).map(summary)).toEqual(['MISSING Analytics > UserId']);
  expect(create).not.toHaveBeenCalled();
});
