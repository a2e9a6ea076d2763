import { Container, ContainerModule } from 'inversify';
import { createRootScope, provide, qualified } from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { childOf, disposals, failure, holding, rejection, rootOf, tokens } from '../core/support.js';

const { Api, Db, Make, Name, Page } = tokens();

/** A container with these bindings, and a child of it with those. */
function family(bindParent, bindChild = () => {}) {
  const parent = new Container();
  const child = new Container({ parent });
  bindParent({ bind: (id) => parent.bind(id) });
  bindChild({ bind: (id) => child.bind(id) });
  return { parent, child };
}

// inversify takes any result of `load` for a promise.
const containerModule = (load) => new ContainerModule((options) => void load(options));

/** The same bindings as a root scope and a child scope. */
function scopes(bindParent, bindChild = () => {}) {
  const parent = createRootScope({ modules: [containerModule(bindParent)] });
  return {
    parent,
    child: parent.createScope({ modules: [containerModule(bindChild)] }),
  };
}

describe("where inversify's child containers fall short, scopes do not", () => {
  test("a parent's singleton or factory keeps the parent's bindings", () => {
    const wiring = [
      ({ bind }) => {
        bind(Name).toConstantValue('parent');
        bind(Api).toResolvedValue(String, [Name]).inSingletonScope();
        bind(Make).toFactory((context) => () => context.get(Name));
      },
      ({ bind }) => bind(Name).toConstantValue('child'),
    ];
    const ask = ({ child }) => [child.get(Api), child.get(Make)()];
    expect(ask(family(...wiring))).toEqual(['child', 'child']);
    expect(ask(scopes(...wiring))).toEqual(['parent', 'parent']);
  });

  test('deactivation takes dependants first, and goes on after a throw', async () => {
    const log = [];
    const fail = (name) => () => JSON.parse(`!${log.push(name)}`);
    const { parent } = scopes(({ bind }) => {
      bind(Db).toResolvedValue(holding).inSingletonScope().onDeactivation(fail('db'));
      bind(Api).toResolvedValue(holding, [Db]).inSingletonScope().onDeactivation(fail('api'));
    });
    parent.get(Api);
    await expect(parent.dispose()).rejects.toMatchObject({ errors: { length: 2 } });
    expect(log).toEqual(['api', 'db']);
  });

  test("a child's unbind and disposal leave the parent's instance alone", async () => {
    const deactivate = vi.fn();
    const { parent } = scopes(({ bind }) =>
      bind(Db).toResolvedValue(holding).inSingletonScope().onDeactivation(deactivate),
    );
    const db = parent.get(Db);
    const child = parent.createScope({ modules: [new ContainerModule(({ unbind }) => unbind(Db))] });
    expect(child.get(Db)).toBe(db);
    await child.dispose();
    expect(deactivate).not.toHaveBeenCalled();
  });

  test('a transient is disposed with its owner', async () => {
    const { log, named } = disposals();
    const { child } = scopes(({ bind }) => bind(Db).toDynamicValue(named('db')));
    child.get(Db);
    await child.dispose();
    expect(log).toEqual(['db']);
  });

  test("a child's named binding replaces that name only", () => {
    const wiring = [
      ({ bind }) => ['a', 'b'].map((name) => bind(Db).toConstantValue(`parent ${name}`).whenNamed(name)),
      ({ bind }) => bind(Db).toConstantValue('child a').whenNamed('a'),
    ];
    expect(() => family(...wiring).child.get(Db, { name: 'b' })).toThrow('No bindings found');
    const { child } = scopes(...wiring);
    expect(['a', 'b'].map((name) => child.get(qualified(Db, { name })))).toEqual(['child a', 'parent b']);
  });

  test('a whenParentIs binding beats a plain one', () => {
    const wiring = ({ bind }) => {
      bind(Name).toConstantValue('plain');
      bind(Name).toConstantValue('special').whenParentIs(Api);
      bind(Api).toResolvedValue(String, [Name]);
    };
    expect(() => family(wiring).parent.get(Api)).toThrow('Ambiguous');
    expect(scopes(wiring).parent.get({ api: Api, name: Name })).toEqual({ api: 'special', name: 'plain' });
  });

  test('a rejected singleton is tried again, in a module and in a container', async () => {
    const wiring = ({ bind }) =>
      bind(Db)
        .toDynamicValue(vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('db'))
        .inSingletonScope();
    for (const root of [scopes(wiring).parent, createRootScope({ container: family(wiring).parent })]) {
      expect([await rejection(root.getAsync(Db)), await root.getAsync(Db)]).toEqual(['CONSTRUCTION Db', 'db']);
    }
  });

  test("a value with a then method is untouched, for inversify's consumers too", () => {
    const query = Promise.resolve('rows');
    const root = createRootScope({
      container: family(({ bind }) => bind(Api).toResolvedValue(holding, [Db])).parent,
      values: [provide(Db, query)],
    });
    expect(root.get(Api).deps[0]).toBe(query);
  });

  test('a missing binding and a cycle through dynamic values have their whole path', () => {
    const { parent } = scopes(({ bind }) => {
      bind(Page).toResolvedValue(holding, [Make]);
      bind(Make).toDynamicValue((context) => context.get(Name));
      bind(Api).toDynamicValue((context) => context.get(Db));
      bind(Db).toDynamicValue((context) => context.get(Api));
    });
    expect(failure(() => parent.get(Page))).toBe('MISSING Page > Make > Name');
    expect(failure(() => parent.get(Api))).toBe('CYCLE Api > Db > Api');
  });

  test('sibling scopes are planned once', () => {
    const constraint = vi.fn(() => true);
    const container = family(({ bind }) => bind(Db).toConstantValue('db').when(constraint)).parent;
    const root = rootOf(({ bind }) => bind(Page).toResultOf(holding, [Db, Name]).scoped(), { container });
    const open = (name) => root.createScope({ values: [provide(Name, name)] }).get(Page).deps;
    open('first');
    constraint.mockClear();
    expect(open('second')).toEqual(['db', 'second']);
    expect(constraint).not.toHaveBeenCalled();
  });
});

test("a request-scoped instance is not shared between owners, so a singleton never keeps a child's", async () => {
  const { log, named } = disposals();
  const { parent } = scopes(({ bind }) => {
    bind(Db).toDynamicValue(named('db')).inRequestScope();
    bind(Api).toResolvedValue(holding, [Db]).inSingletonScope();
  });
  const child = childOf(parent, ({ bind }) => bind(Page).toResultOf(holding, [Db, Db, Api]));
  const [first, second, api] = child.get(Page).deps;
  expect([first === second, first === api.deps[0]]).toEqual([true, false]);
  await child.dispose();
  expect(log).toEqual(['db']);
});
