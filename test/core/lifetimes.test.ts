import { createRootScope, provide } from 'scopewell/core';
import { expect, test } from 'vitest';
import { childOf, disposals, failure, holding, moduleOf, rootOf, tokens } from './support.js';

const { Api, Cart, Name, Page } = tokens();

test('a singleton is one instance for the scope that lists its module', () => {
  const module = moduleOf(({ bind }) => bind(Api).toResultOf(holding));
  const root = createRootScope({ modules: [module] });
  expect(root.createScope().get(Api)).toBe(root.get(Api));
  const relisted = [root, root].map((parent) => parent.createScope({ modules: [module] }).get(Api));
  expect(new Set([root.get(Api), ...relisted, createRootScope({ modules: [module] }).get(Api)]).size).toBe(4);
});

test("a singleton's dependencies come from its owner, whoever asks first", () => {
  const root = rootOf(({ bind }) => {
    bind(Name).toValue('root');
    bind(Cart).toResultOf(holding, [Name]).transient();
    bind(Api).toResultOf(holding, [Cart]);
  });
  const child = root.createScope({ values: [provide(Name, 'child')] });
  expect(child.get(Cart).deps).toEqual(['child']);
  expect(child.get(Api).deps[0].deps).toEqual(['root']);
});

test("a scoped service is one for each scope that asks, built from that scope's values", () => {
  const root = rootOf(({ bind }) => bind(Cart).toResultOf(holding, [Name]).scoped());
  const [a, b] = ['a', 'b'].map((name) => root.createScope({ values: [provide(Name, name)] }));
  expect(a.get(Cart)).toBe(a.get(Cart));
  expect([a.get(Cart).deps, b.get(Cart).deps]).toEqual([['a'], ['b']]);
  expect(a.createScope().get(Cart)).not.toBe(a.get(Cart));
});

test('scoped(name) belongs to the nearest scope of that name, and is MISSING without one', () => {
  const root = rootOf(({ bind }) => bind(Cart).toResultOf(holding, [Name]).scoped('order'));
  const outer = root.createScope({ name: 'order', values: [provide(Name, 'outer')] });
  const below = outer.createScope({ values: [provide(Name, 'below')] });
  expect(below.get(Cart)).toBe(outer.get(Cart));
  expect(below.get(Cart).deps).toEqual(['outer']);
  expect(below.createScope({ name: 'order' }).get(Cart).deps).toEqual(['below']);
  expect(failure(() => root.createScope({ name: 'other' }).get(Cart))).toBe('MISSING Cart');
});

test('a transient is new each time, and goes with whoever asked', async () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => {
    bind(Cart).toResultOf(named('cart')).transient();
    bind(Api).toResultOf(holding, [Cart, Cart]);
  });
  const child = root.createScope();
  expect(new Set([child.get(Cart), ...child.get(Api).deps]).size).toBe(3);
  await child.dispose();
  expect(log).toHaveLength(1);
  await root.dispose();
  expect(log).toHaveLength(3);
});

test('given() is transient', () => {
  const root = rootOf(({ bind }) => bind(Cart).toResultOf(holding, [Name]).given(Name), { values: [provide(Name, 1)] });
  expect(root.get(Cart)).not.toBe(root.get(Cart));
});

test("a child's singleton may use the child's scoped service", () => {
  const root = rootOf(({ bind }) => bind(Cart).toResultOf(holding).scoped());
  const child = childOf(root, ({ bind }) => bind(Page).toResultOf(holding, [Cart]));
  expect(child.createScope().get(Page).deps[0]).toBe(child.get(Cart));
});

test('modifiers chain in any order', async () => {
  const log = [];
  const root = rootOf(({ bind }) => {
    bind(Api).toValue('other');
    bind(Api)
      .toResultOf(holding)
      .onDispose(() => log.push('api'))
      .primary()
      .scoped();
    bind(Cart)
      .toResultOf(holding)
      .scoped()
      .primary()
      .onDispose(() => log.push('cart'));
  });
  const child = root.createScope();
  child.get({ Api, Cart });
  await child.dispose();
  expect(log).toEqual(['cart', 'api']);
});
