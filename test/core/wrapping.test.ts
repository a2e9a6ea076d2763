import { inspect } from 'node:util';
import { makeAutoObservable } from 'mobx';
import { all, choose, consumerName, factory, intercept, provide, strategy } from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { childOf, disposals, failure, holding, rootOf, tokens } from './support.js';

const { Api, Name, Page } = tokens();
const tag = (label) => (inner) => `${label}(${inner})`;

describe('wrap', () => {
  test('the first wrap is innermost, and those of lower scopes are outermost', () => {
    const root = rootOf(({ bind, wrap }) => {
      wrap(Api, tag('first'));
      bind(Api).toResultOf(() => 'api');
      wrap(Api, (inner, name) => `${name}(${inner})`, [Name]);
      bind(Name).toValue('second');
    });
    expect(childOf(root, ({ wrap }) => wrap(Api, tag('child'))).get(Api)).toBe('child(second(first(api)))');
    expect(childOf(root, ({ bind }) => bind(Api).toValue('own')).get(Api)).toBe('second(first(own))');
  });

  test.each([
    ['singleton', 1],
    ['scoped', 2],
    ['transient', 3],
  ])('a %s keeps its lifetime', (lifetime, count) => {
    const root = rootOf(({ bind, wrap }) => {
      bind(Api).toResultOf(holding)[lifetime]();
      wrap(Api, holding);
    });
    expect(new Set([root.get(Api), root.get(Api), root.createScope().get(Api)]).size).toBe(count);
  });

  test('the wrapper of an instance from above is local, and the instance is untouched', async () => {
    const { log, named } = disposals();
    const root = rootOf(({ bind }) => {
      bind(Api).toResultOf(named('api'));
      bind(Page).toResultOf(holding, [Api]);
    });
    const child = childOf(root, ({ wrap }) => wrap(Api, holding));
    expect(child.get(Page).deps[0]).toBe(root.get(Api));
    expect(child.get(Api).deps[0]).toBe(root.get(Api));
    expect(child.createScope().get(Api)).toBe(child.get(Api));
    await child.dispose();
    expect(log).toEqual([]);
  });

  test('the instance is disposed once, and the wrapper never, even when it is handed on', async () => {
    const { log, named } = disposals();
    const root = rootOf(({ bind, wrap }) => {
      bind(Api).toResultOf(named('api'));
      wrap(Api, (inner) => inner);
      wrap(Api, named('wrapper'));
      bind(Page).toResultOf((api) => api, [Api]);
    });
    root.get(Page);
    await root.dispose();
    expect(log).toEqual(['api']);
  });

  test('it reaches values, all(), factories, strategies and async services', async () => {
    const Format = strategy('Format');
    const root = rootOf(
      ({ bind, wrap }) => {
        bind(Api).toResultOf(() => 'api');
        bind(Page).toAsync(async () => 'page');
        bind(Format).toValue('csv').when('csv');
        for (const id of [Api, Page, Format, Name]) wrap(id, tag('w'));
      },
      { values: [provide(Name, 'name')] },
    );
    const got = await root.getAsync({ name: Name, each: all(Api), format: choose(Format, 'csv'), page: Page });
    expect(got).toEqual({ name: 'w(name)', each: ['w(api)'], format: 'w(csv)', page: 'w(page)' });
    expect(root.get(factory(Api))()).toBe('w(api)');
  });

  test('the wrapper of a transient can know its consumer', () => {
    const root = rootOf(({ bind, wrap }) => {
      bind(Api)
        .toResultOf(() => 'api')
        .transient();
      wrap(Api, (inner, consumer) => `${inner} for ${consumer}`, [consumerName()]);
      bind(Page).toResultOf(holding, [Api]);
    });
    expect([root.get(Page).deps[0], root.get(Api)]).toEqual(['api for Page', 'api for root']);
  });

  test('an alias has a wrapper for each service that it stands for', () => {
    const root = rootOf(({ bind, wrap }) => {
      bind(Name).toValue('plain');
      bind(Name).toValue('special').whenInjectedInto(Page);
      bind(Api).toAlias(Name);
      wrap(Api, tag('w'));
      bind(Page).toResultOf(String, [Api]);
    });
    expect([root.get(Api), root.get(Page)]).toEqual(['w(plain)', 'w(special)']);
  });

  test('a path names a wrapped service once', () => {
    const root = rootOf(({ bind, wrap }) => {
      bind(Api).toResultOf(holding, [Name]);
      wrap(Api, holding);
      bind(Page).toValue('page');
      wrap(Page, holding, [Name]);
    });
    expect([Api, Page].map((id) => failure(() => root.get(id)))).toEqual(['MISSING Api > Name', 'MISSING Page > Name']);
  });
});

describe('intercept', () => {
  class Account {
    #balance = 0;
    get balance() {
      return this.#balance;
    }
    set balance(value) {
      this.#balance = value;
    }
    add(amount) {
      this.#balance += amount;
      return this;
    }
  }

  test('sees each call, and keeps instanceof and #private members working', () => {
    const handler = vi.fn((call) => call.proceed());
    const account = rootOf(({ bind, wrap }) => {
      bind(Account).toSelf();
      wrap(Account, intercept(handler));
    }).get(Account);
    account.balance = 10;
    expect(account.add(1).add(2).balance).toBe(13);
    expect(account).toBeInstanceOf(Account);
    expect(handler.mock.calls.map(([{ method, args }]) => [method, ...args])).toEqual([
      ['add', 1],
      ['add', 2],
    ]);
  });

  test('can change the arguments, or answer without the method', () => {
    expect(intercept((call) => call.proceed([100]))(new Account()).add(1).balance).toBe(100);
    expect(intercept(() => 'cached')(new Account()).add(1)).toBe('cached');
  });

  test('works on frozen objects, built-ins and functions, and a method keeps its identity', () => {
    const doubled = intercept((call) => call.proceed() * 2);
    const frozen = doubled(Object.freeze({ one: () => 1 }));
    expect([frozen.one(), doubled(new Map([['a', 2]])).get('a'), doubled(() => 3)()]).toEqual([2, 4, 6]);
    expect(frozen.one).toBe(frozen.one);
  });
});

function add() {
  return ++this.count;
}

class Counter {
  count = 0;
  add() {
    return ++this.count;
  }
}

test.each([
  ['a MobX autoBind store', () => makeAutoObservable(new Counter(), {}, { autoBind: true })],
  ['a read-only method', () => Object.defineProperty({ count: 0 }, 'add', { value: add })],
  ['a sealed object', () => Object.seal({ count: 0, add })],
  ['a frozen object', () => Object.freeze({ count: 1, add: () => 1 })],
])('intercept works on %s', (_, make) => {
  const inner = make();
  const calls = [];
  const wrapped = intercept((call) => (calls.push(call.method), call.proceed()))(inner);
  expect([wrapped.add(), wrapped.count, calls]).toEqual([1, 1, ['add']]);
  expect(Object.keys({ ...wrapped })).toEqual(Object.keys(inner));
  expect([Object.isFrozen(wrapped), Object.getPrototypeOf(wrapped)]).toEqual([
    Object.isFrozen(inner),
    Object.getPrototypeOf(inner),
  ]);
  expect(wrapped.add()).toBe(inner.count);
});

test('an intercepted object is logged as the object is', () => {
  const counter = new Counter();
  expect(inspect(intercept((call) => call.proceed())(counter))).toBe(inspect(counter));
});
