import { Container, ContainerModule, LazyServiceIdentifier } from 'inversify';
import { all, asToken, createRootScope, deferred, factory, provide, qualified, verify } from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { childOf, disposals, failure, failureOf, holding, moduleOf, rootOf, summary, tokens } from '../core/support.js';

const { Api, Db, Name, Page } = tokens();

describe('an existing container', () => {
  test('its bindings and ours see each other, in every scope', () => {
    const container = new Container();
    container.bind('Legacy').toConstantValue('legacy');
    container.bind(Api).toResolvedValue(holding, [Name]);
    const root = rootOf(
      ({ bind }) =>
        bind(Page)
          .toResultOf(holding, [asToken('Legacy'), Api])
          .scoped(),
      { container },
    );
    expect(root.createScope({ values: [provide(Name, 'ours')] }).get(Page).deps).toEqual(['legacy', holding('ours')]);
  });

  test('it is never changed or disposed', async () => {
    const { log, named } = disposals();
    const container = new Container();
    container.bind(Name).toDynamicValue(named('part'));
    container
      .bind(Db)
      .toResolvedValue(named('db'), [Name])
      .inSingletonScope()
      .onDeactivation(() => void log.push('deactivated'));
    const root = rootOf(({ bind }) => bind(Page).toResultOf((db) => db, [Db]), { container });
    const db = root.get(Page);
    await root.dispose();
    expect([log, container.isBound(Page), Object.keys(container)]).toEqual([[], false, []]);
    expect(container.get(Db)).toBe(db);
    container.unbindAll();
    expect(log).toEqual(['deactivated']);
  });

  test('a later bind, rebind or unbind shows in later requests', () => {
    const container = new Container();
    const root = rootOf(({ bind }) => bind(Page).toResultOf(String, [Db]).transient(), { container });
    expect(failure(() => root.get(Page))).toBe('MISSING Page > Db');
    container.bind(Db).toConstantValue('first');
    expect([root.get(Db), root.get(Page)]).toEqual(['first', 'first']);
    container.rebind(Db).toConstantValue('second');
    expect([root.get(Db), root.get(Page)]).toEqual(['second', 'second']);
    container.unbind(Db);
    expect(failure(() => root.get(Db))).toBe('MISSING Db');
  });

  test('a change to it does not upset the order of disposal', async () => {
    const { log, named } = disposals();
    const container = new Container();
    const root = rootOf(
      ({ bind }) => {
        bind(Page).toResultOf(named('page'), [deferred(Api)]);
        bind(Api).toResultOf(named('api'), [Db]);
        bind(Db).toResultOf(named('db'));
      },
      { container },
    );
    const { page } = root.get({ page: Page, db: Db });
    container.bind(Name).toConstantValue('new');
    page.deps[0]();
    await root.dispose();
    expect(log).toEqual(['page', 'api', 'db']);
  });

  test('its singletons are shared with it and by every root, also while they load', async () => {
    const container = new Container();
    for (const id of [Api, Db])
      container
        .bind(id)
        .toDynamicValue(async () => ({}))
        .inSingletonScope();
    const [first, second] = [1, 2].map(() => createRootScope({ container }));
    const oursFirst = await Promise.all([first.getAsync(Db), container.getAsync(Db), second.getAsync(Db)]);
    const theirsFirst = await Promise.all([container.getAsync(Api), first.getAsync(Api)]);
    expect([new Set([...oursFirst, container.get(Db)]).size, new Set(theirsFirst).size]).toEqual([1, 1]);
  });

  test('a singleton of its own that needs ours is CAPTIVE, and cannot be made by a factory', () => {
    const container = new Container();
    container.bind(Api).toResolvedValue(holding, [Name]).inSingletonScope();
    container
      .bind(Db)
      .toDynamicValue((context) => context.get(Name))
      .inSingletonScope();
    const root = createRootScope({ container, values: [provide(Name, 'ours')] });
    expect([Api, Db].map((id) => failure(() => root.get(id)))).toEqual(['CAPTIVE Api > Name', 'CAPTIVE Db > Name']);
    expect(failure(root.get(factory(Api)))).toBe('INVALID Api');
  });

  test('it does not autobind a class that a scope binds', () => {
    class Sink {}
    const container = new Container({ autobind: true });
    const root = rootOf(({ bind }) => bind(Sink).toValue('ours'), { container });
    expect([root.get(Sink), root.get(all(Sink)), root.get(qualified(Sink, { name: 'a' }))]).toEqual([
      'ours',
      ['ours'],
      'ours',
    ]);
    container.bind(Sink).toConstantValue('theirs');
    expect(container.getAll(Sink)).toEqual(['theirs']);
  });

  test('a constraint that throws is a ServiceError with the path', () => {
    const container = new Container();
    container
      .bind(Db)
      .toConstantValue('db')
      .when(() => JSON.parse('!'));
    container.bind(Api).toResolvedValue(holding, [Db]);
    const error = failureOf(() => createRootScope({ container }).get(Api));
    expect([summary(error), error.cause]).toEqual(['CONSTRUCTION Api > Db', expect.any(SyntaxError)]);
  });
});

describe('a ContainerModule', () => {
  test("keeps inversify's default lifetime, and has its own singletons and deactivation in each scope", async () => {
    const deactivated = [];
    const legacy = new ContainerModule(({ bind, onDeactivation }) => {
      bind(Api).toResolvedValue(holding, [Db]);
      bind(Db).toResolvedValue(holding, [Name]).inSingletonScope();
      onDeactivation(Db, ({ deps }) => void deactivated.push(...deps));
    });
    const root = createRootScope();
    const modules = [legacy, moduleOf(({ include }) => include(legacy))];
    const [a, b] = ['a', 'b'].map((name) => root.createScope({ modules, values: [provide(Name, name)] }));
    expect(a.get(Api)).not.toBe(a.get(Api));
    expect(a.createScope().get(Api).deps[0]).toBe(a.get(Db));
    expect(b.get(Db).deps).toEqual(['b']);
    await a.dispose();
    expect(deactivated).toEqual(['a']);
  });

  test('sees what is bound above, and its rebind stays in its scope', () => {
    const container = new Container();
    container.bind(Db).toConstantValue('real');
    const root = rootOf(({ bind }) => bind(Name).toValue('ours'), { container });
    const fake = new ContainerModule(({ isBound, rebind }) => {
      rebind(Db).toConstantValue([Db, Name, Api].map((id) => isBound(id)));
    });
    expect([root.createScope({ modules: [fake] }).get(Db), root.get(Db)]).toEqual([[true, true, false], 'real']);
  });

  test('its bindings can be wrapped, replaced by a value, and async', async () => {
    const legacy = new ContainerModule(({ bind }) => {
      bind(Db)
        .toDynamicValue(async () => 'db')
        .inSingletonScope();
      bind(Name).toConstantValue('bound');
    });
    const root = createRootScope({ modules: [legacy], values: [provide(Name, 'provided')] });
    const child = childOf(root, ({ wrap }) => wrap(Db, (db, name) => `${name} ${db}`, [Name]));
    expect(failure(() => child.get(Db))).toBe('ASYNC Db');
    expect(await child.getAsync(Db)).toBe('provided db');
  });

  test('one that loads asynchronously is INVALID', () => {
    const error = failureOf(() => createRootScope({ modules: [new ContainerModule(async () => {})] }));
    expect(error).toMatchObject({ code: 'INVALID', message: expect.stringContaining('into the container first') });
  });
});

describe('verify', () => {
  test("checks a container's and a ContainerModule's bindings, and runs none", () => {
    const create = vi.fn();
    const container = new Container();
    container.bind(Db).toDynamicValue(create).onActivation(create);
    container.bind(Api).toResolvedValue(create, [Db, Name]).inSingletonScope();
    container.bind('Lazy').toResolvedValue(create, [new LazyServiceIdentifier(() => undefined)]);
    const legacy = new ContainerModule(({ bind }) => {
      bind(Page).toResolvedValue(create, [Db, { serviceIdentifier: 'Gone', name: 'x' }]);
    });
    const problems = verify({ container, provides: [Name], children: [{ modules: [legacy] }] });
    expect(problems.map(summary).sort()).toEqual(['CAPTIVE Api > Name', 'INVALID Lazy', 'MISSING Page > Gone']);
    expect(create).not.toHaveBeenCalled();
  });

  test('accepts a singleton that works only under its consumer, and does not spoil it', () => {
    const container = new Container();
    container.bind(Name).toConstantValue('name').whenAnyAncestorIs(Page);
    container.bind(Api).toResolvedValue(String, [Name]).inSingletonScope();
    container.bind(Page).toResolvedValue(String, [Api]);
    expect(verify({ container })).toEqual([]);
    expect(createRootScope({ container }).get(Page)).toBe('name');
  });
});

test('an instance in the wrong place is named by its class', () => {
  const given = [new Container(), new ContainerModule(() => {}), createRootScope(), new Map(), {}];
  const messages = given.map((value) => failureOf(() => createRootScope({ values: [value] })).message);
  expect(messages.map((message) => /but got (.*)\./.exec(message)[1])).toEqual([
    'Container {}',
    'ContainerModule {}',
    'Scope {}',
    'Map {}',
    '{}',
  ]);
});
