import {
  abortSignal,
  all,
  constant,
  consumerName,
  createRootScope,
  deferred,
  factory,
  optional,
  provide,
  verify,
} from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { childOf, failure, holding, moduleOf, rootOf, tokens } from './support.js';

const { Api, Log, Name, Page, Sink, Unbound } = tokens();

test('an object of dependencies gives an object of the same shape', () => {
  const root = rootOf(({ bind }) => bind(Api).toValue('api'));
  const got = root.get({ api: Api, nested: { id: constant(Api), none: optional(Unbound), empty: {} } });
  expect(got).toStrictEqual({ api: 'api', nested: { id: Api, none: undefined, empty: {} } });
});

test('optional forgives an unbound id and nothing else', () => {
  const root = rootOf(({ bind }) => {
    bind(Api).toValue('api');
    bind(Page).toResultOf(holding, [Unbound]);
    bind(Log).toValue(1);
    bind(Log).toValue(2);
  });
  expect([root.get(optional(Api)), root.get(optional(Unbound))]).toEqual(['api', undefined]);
  expect(failure(() => root.get(optional(Page)))).toBe('MISSING Page > Unbound');
  expect(failure(() => root.get(optional(Log)))).toBe('AMBIGUOUS Log');
});

describe('all', () => {
  test('gives every binding, root first, each by its own lifetime', () => {
    const root = rootOf(({ bind }) => {
      bind(Sink).toResultOf(holding, [constant(1)]);
      bind(Sink)
        .toResultOf(holding, [constant(2)])
        .transient();
    });
    const sinks = childOf(root, ({ bind }) => bind(Sink).toValue(holding(3))).get(all(Sink));
    expect(sinks.flatMap(({ deps }) => deps)).toEqual([1, 2, 3]);
    expect(root.get(all(Sink)).map((sink) => sinks.includes(sink))).toEqual([true, false]);
    expect(root.get(all(Unbound))).toEqual([]);
  });

  test('leaves out the one being built, also behind an alias', () => {
    const direct = rootOf(({ bind }) => {
      bind(Sink).toValue('a');
      bind(Sink)
        .toResultOf(holding, [all(Sink)])
        .primary();
    });
    const aliased = rootOf(({ bind }) => {
      bind(Sink).toValue('a');
      bind(Page).toResultOf(holding, [all(Sink)]);
      bind(Sink).toAlias(Page).primary();
    });
    expect([direct.get(Sink).deps, aliased.get(Sink).deps]).toEqual([[['a']], [['a']]]);
  });
});

describe('deferred', () => {
  test('builds on the first call, once, even a transient', () => {
    const create = vi.fn(holding);
    const get = rootOf(({ bind }) => bind(Api).toResultOf(create).transient()).get(deferred(Api));
    expect(create).not.toHaveBeenCalled();
    expect(get()).toBe(get());
  });

  test('closes a cycle, unless the constructor calls it', () => {
    const wire = (create) =>
      rootOf(({ bind }) => {
        bind(Page).toResultOf(create, [deferred(Api)]);
        bind(Api).toResultOf(holding, [Page]);
      });
    const page = wire(holding).get(Page);
    expect(page.deps[0]().deps[0]).toBe(page);
    expect(failure(() => wire((get) => get()).get(Page))).toBe('CYCLE Page > Api > Page');
  });

  test('a loop of transients that call it at once is a CYCLE too', () => {
    const root = rootOf(({ bind }) => {
      bind(Page)
        .toResultOf((get) => get(), [deferred(Api)])
        .transient();
      bind(Api).toResultOf(holding, [Page]).transient();
    });
    expect(failure(() => root.get(Page))).toBe('CYCLE Page > Api > Page');
  });

  test('keeps the scope that supplied it', () => {
    const root = rootOf(({ bind }) => {
      bind(Name).toValue('root');
      bind(Page).toResultOf(holding, [deferred(Name)]);
    });
    expect(
      root
        .createScope({ values: [provide(Name, 'child')] })
        .get(Page)
        .deps[0](),
    ).toBe('root');
  });

  test('fails on the call, not before, and not after its owner has gone', async () => {
    const root = rootOf(({ bind }) => bind(Api).toResultOf(holding));
    const [unbound, api] = [root.get(deferred(Unbound)), root.get(deferred(Api))];
    expect(failure(unbound)).toBe('MISSING Unbound');
    api();
    await root.dispose();
    expect(failure(api)).toBe('DISPOSED Api');
  });
});

describe('consumerName', () => {
  test('names each direct consumer, through an alias too, or else the scope', () => {
    const root = rootOf(({ bind }) => {
      bind(Name).toResultOf(String, [consumerName()]).transient();
      bind(Log).toResultOf(holding, [Name, consumerName()]).transient();
      bind(Sink).toAlias(Log);
      bind(Api).toResultOf(holding, [Log]);
      bind(Page).toResultOf(holding, [Api, Sink]);
    });
    const [api, log] = root.get(Page).deps;
    expect([api.deps[0].deps, log.deps]).toEqual([
      ['Log', 'Api'],
      ['Log', 'Page'],
    ]);
    expect(root.createScope({ name: 'dialog' }).get(Name)).toBe('dialog');
  });

  test('is INVALID in a shared service', () => {
    const root = rootOf(({ bind }) => bind(Log).toResultOf(String, [consumerName()]));
    expect(failure(() => root.get(Log))).toBe('INVALID Log');
  });
});

test("abortSignal fires when the service's owner is disposed, before its disposer", async () => {
  const seen = [];
  const root = rootOf(({ bind }) => {
    bind(Api).toResultOf(holding, [abortSignal()]);
    bind(Page)
      .toResultOf(holding, [abortSignal()])
      .scoped()
      .onDispose(({ deps }) => seen.push(deps[0].aborted));
  });
  const child = root.createScope();
  const { api } = child.get({ api: Api, page: Page });
  await child.dispose();
  expect([seen, api.deps[0].aborted]).toEqual([[true], false]);
  await root.dispose();
  expect(api.deps[0].aborted).toBe(true);
});

describe('all() in a module that nested scopes list', () => {
  const { Group, Member } = tokens();
  function nested(define) {
    const modules = [moduleOf(define)];
    const level = { name: 'level', modules };
    expect(verify({ ...level, children: [{ ...level, children: [level] }] })).toEqual([]);
    const root = createRootScope(level);
    const middle = root.createScope(level);
    return [root, middle, middle.createScope(level)];
  }

  test('leaves out only the instance being built', () => {
    const scopes = nested(({ bind }) => bind(Group).toResultOf(holding, [all(Group)]));
    const [inner, middle, root] = scopes.toReversed().map((scope) => scope.get(Group));
    const positions = ({ deps: [others] }) => others.map((other) => [root, middle, inner].indexOf(other));
    expect([root, middle, inner].map(positions)).toEqual([[], [0], [0, 1]]);
    expect(positions(scopes[2].createScope().get(factory(Group))())).toEqual([0, 1]);
  });

  test('does so on a later call too', () => {
    const scopes = nested(({ bind }) => bind(Group).toResultOf((others) => ({ others }), [deferred(all(Group))]));
    expect(scopes.map((scope) => scope.get(Group).others().length)).toEqual([0, 1, 2]);
  });

  const lifetimes = [['singleton'], ['scoped'], ['scoped', 'level'], ['transient']];
  const binders = {
    directly: (bind, deps) => bind(Group).toResultOf(holding, deps),
    'by an alias': (bind, deps) => (bind(Group).toAlias(Member), bind(Member).toResultOf(holding, deps)),
  };

  describe.each(Object.keys(binders))('bound %s', (how) => {
    test.each(lifetimes)('a %s group gets those above it (%s)', (life, name?) => {
      const scopes = nested(({ bind }) => binders[how](bind, [all(Group)])[life](name));
      const outermost = holding([]);
      expect(scopes[2].get(Group)).toEqual(holding([outermost, holding([outermost])]));
    });

    test.each(lifetimes.slice(0, 3))("each listing of a %s gives its own scope's instance (%s)", (life, name?) => {
      const scopes = nested(({ bind }) => binders[how](bind, [])[life](name));
      const own = scopes.map((scope) => scope.get(Group));
      expect(scopes[2].get(all(Group)).map((group) => own.indexOf(group))).toEqual([0, 1, 2]);
    });

    test('transients go with the scope that asked', async () => {
      let disposed = 0;
      const scopes = nested(({ bind }) =>
        binders[how](bind, [all(Group)])
          .transient()
          .onDispose(() => disposed++),
      );
      scopes[2].get(Group);
      await scopes[2].dispose();
      expect(disposed).toBe(4);
    });

    test("the asker's wraps reach every listing", () => {
      const scopes = nested(({ bind }) => binders[how](bind, []).scoped());
      const wrapping = childOf(scopes[2], ({ wrap }) => wrap(Group, () => 'wrapped'));
      expect(wrapping.get(all(Group))).toEqual(Array(3).fill('wrapped'));
    });
  });
});
