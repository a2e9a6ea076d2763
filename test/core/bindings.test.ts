import { all, asToken, constant, createRootScope, deferred, provide, token } from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { childOf, failure, holding, rootOf, tokens } from './support.js';

const { Api, Log, Page, Other, Name } = tokens();

class Greeter {
  constructor(public name) {}
}

describe('ids', () => {
  test('two tokens with one name are two ids', () => {
    const [first, second] = [token('Same'), token('Same')];
    const root = createRootScope({ values: [provide(first, 1), provide(second, 2)] });
    expect(root.get({ first, second })).toEqual({ first: 1, second: 2 });
  });

  test('an abstract class, a string and a symbol are ids', () => {
    abstract class Base {}
    const symbol = Symbol('legacy');
    const root = rootOf(({ bind }) => {
      bind(Base).toValue('class');
      bind(asToken('legacy')).toValue('string');
      bind(asToken(symbol)).toValue('symbol');
    });
    expect([Base, asToken('legacy'), asToken(symbol)].map((id) => root.get(id))).toEqual(['class', 'string', 'symbol']);
  });
});

describe('binding forms', () => {
  test('to, toSelf and toResultOf get their dependencies in order, on first use', () => {
    const create = vi.fn(holding);
    const root = rootOf(({ bind }) => {
      bind(Name).toValue('Ada');
      bind(Greeter).toSelf([Name]);
      bind(Api).to(Greeter, [constant('Grace')]);
      bind(Page).toResultOf(create, [Api, Greeter]);
    });
    expect(create).not.toHaveBeenCalled();
    expect(root.get(Page).deps).toStrictEqual([new Greeter('Grace'), new Greeter('Ada')]);
  });

  test.each([undefined, null, 0, '', false, Greeter, Promise.resolve(1)])('toValue leaves %s untouched', (value) => {
    const root = rootOf(({ bind }) => {
      bind(Api).toValue(value);
      bind(Page).toResultOf(holding, [Api]);
    });
    expect(root.get(Api)).toBe(value);
    expect(root.get(Page).deps[0]).toBe(value);
  });

  test.each([undefined, 0, Promise.resolve(1)])('a singleton that is %s is built once and not awaited', (value) => {
    const create = vi.fn(() => value);
    const root = rootOf(({ bind }) => bind(Api).toResultOf(create));
    expect(root.get(Api)).toBe(value);
    expect(root.get(Api)).toBe(value);
    expect(create).toHaveBeenCalledOnce();
  });

  test('an alias is its target as the asking scope sees it', () => {
    const root = rootOf(({ bind }) => {
      bind(Api).toResultOf(holding).scoped();
      bind(Other).toAlias(Api);
    });
    const child = root.createScope();
    expect(root.get(Other)).toBe(root.get(Api));
    expect(child.get(Other)).toBe(child.get(Api));
    expect(child.get(Other)).not.toBe(root.get(Other));
  });
});

describe('which binding wins', () => {
  test('the nearest scope, even over a primary one above', () => {
    const root = rootOf(({ bind }) => bind(Api).toValue('root').primary());
    const child = childOf(root, ({ bind }) => bind(Api).toValue('child'));
    expect([root.get(Api), child.createScope().get(Api)]).toEqual(['root', 'child']);
  });

  test('a value, over the bindings of its own scope only', () => {
    const root = rootOf(({ bind }) => bind(Api).toValue('bound').primary(), { values: [provide(Api, 'provided')] });
    expect(root.get(Api)).toBe('provided');
    expect(childOf(root, ({ bind }) => bind(Api).toValue('child')).get(Api)).toBe('child');
  });

  test('the primary one of several, while all() gives each', () => {
    const root = rootOf(({ bind }) => {
      bind(Api).toValue('first');
      bind(Api).toValue('second').primary();
      bind(Other).toValue(1).primary();
      bind(Other).toValue(2).primary();
    });
    expect(root.get({ one: Api, each: all(Api) })).toEqual({ one: 'second', each: ['first', 'second'] });
    expect(failure(() => root.get(Other))).toBe('AMBIGUOUS Other');
  });

  test('whenInjectedInto, for a direct consumer by id or by concrete class', () => {
    class Loud extends Greeter {}
    const root = rootOf(({ bind }) => {
      bind(Name).toValue('plain').primary();
      bind(Name).toValue('by class').whenInjectedInto(Loud);
      bind(Name).toValue('by id').whenInjectedInto(Page).whenInjectedInto(Log);
      bind(Api).to(Loud, [Name]);
      bind(Greeter).toSelf([Name]).transient();
      bind(Page).toResultOf(holding, [{ name: Name }, deferred(Name), Greeter]);
      bind(Log).toResultOf(holding, [Name]);
    });
    const [{ name }, later, indirect] = root.get(Page).deps;
    expect([name, later(), root.get(Log).deps[0]]).toEqual(['by id', 'by id', 'by id']);
    expect([root.get(Api).name, indirect.name, root.get(Name)]).toEqual(['by class', 'plain', 'plain']);
  });

  test('a binding for another consumer does not hide the plain one above', () => {
    const root = rootOf(({ bind }) => bind(Name).toValue('root'));
    const child = childOf(root, ({ bind }) => bind(Name).toValue('special').whenInjectedInto(Page));
    expect(child.get(Name)).toBe('root');
  });
});
