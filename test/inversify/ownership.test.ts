import { Container, ContainerModule, injectable, postConstruct } from 'inversify';
import { all, createRootScope, provide } from 'scopewell/core';
import { describe, expect, test, vi } from 'vitest';
import { disposals, failure, failureOf, holding, rejection, rootOf, summary, tokens } from '../core/support.js';
import { watch } from './differential/sides.js';

const { Name, Page } = tokens();

const moduleOf = (load) => new ContainerModule((options) => void load(options));
const rootWith = (load) => createRootScope({ modules: [moduleOf(load)] });

function fail(): never {
  throw new Error('failed');
}

describe("a container's factory that a scope has built", () => {
  class Job {}
  function built(load) {
    const container = new Container();
    container.bind('make').toFactory((context) => (id, options) => context.get(id, options));
    container.load(moduleOf(load));
    const root = rootOf(({ bind }) => bind(Page).toResultOf((make) => make('db'), ['make']), { container });
    expect(root.get('make')).toBe(container.get('make'));
    return { root, make: container.get('make') };
  }

  test('resolves as the container does, and throws what was thrown', () => {
    const { make } = built(({ bind }) => bind('broken').toDynamicValue(fail));
    expect(make(Job, { autobind: true })).toBeInstanceOf(Job);
    expect(() => make('broken')).toThrow(new Error('failed'));
  });

  test("does not hand the container's singleton over to a scope", async () => {
    const { log, named } = disposals();
    const { root } = built(({ bind }) => bind('db').toDynamicValue(named('db')).inSingletonScope());
    root.get(Page);
    await root.dispose();
    expect(log).toEqual([]);
  });
});

describe("a container's singleton", () => {
  test.each([
    ['singleton', 'get', (bind, db) => bind.toDynamicValue(() => db).inSingletonScope()],
    ['singleton', 'getAsync', (bind, db) => bind.toDynamicValue(async () => db).inSingletonScope()],
    ['constant', 'get', (bind, db) => bind.toConstantValue(db)],
  ])("stays the container's when a dynamic value hands it on: a %s from container.%s", async (_, how, bindDb) => {
    const log = [];
    const parent = new Container();
    const container = new Container({ parent });
    bindDb(parent.bind('db'), { dispose: () => log.push('db') });
    container.bind('alias').toDynamicValue(() => container[how]('db'));
    container.bind('own').toDynamicValue(() => ({ dispose: () => log.push('own') }));
    const root = createRootScope({ container });
    await Promise.all([root.getAsync('alias'), root.getAsync('own')]);
    await root.dispose();
    expect(log).toEqual(['own']);
  });

  test("is built by inversify's own plan, if it needs only singletons", () => {
    const container = new Container();
    container.bind('db').toConstantValue('db');
    container.bind('api').toResolvedValue(String, ['db']).inSingletonScope();
    watch(container, ({ bindings: node }) => {
      const { resolve } = node;
      node.resolve = (params) => `${resolve(params)}, by inversify`;
    });
    expect(createRootScope({ container }).get('api')).toMatch(/^db.*, by inversify$/);
  });

  test.each(['Singleton', 'Transient'])('fails with the path and the cause of a %s that it needs', (scope) => {
    @injectable()
    class Starting {
      @postConstruct() start() {
        fail();
      }
    }
    const container = new Container({ defaultScope: 'Singleton' });
    container.bind('db').toDynamicValue(fail)[`in${scope}Scope`]();
    container.bind(Starting).toSelf()[`in${scope}Scope`]();
    container.bind('api').toResolvedValue(holding, ['db']);
    container.bind('app').toResolvedValue(holding, [Starting]);
    const errors = ['api', 'app'].map((id) => failureOf(() => createRootScope({ container }).get(id)));
    expect(errors.map(summary)).toEqual(['CONSTRUCTION api > db', 'CONSTRUCTION app > Starting']);
    expect(errors.map(({ cause }) => cause.message)).toEqual(['failed', 'failed']);
  });

  test("that a scope is loading rejects the container's own request with the error that was thrown", async () => {
    const container = new Container();
    container
      .bind('db')
      .toDynamicValue(async () => fail())
      .inSingletonScope();
    const ours = rejection(createRootScope({ container }).getAsync('db'));
    await expect(container.getAsync('db')).rejects.toThrow(new Error('failed'));
    expect(await ours).toBe('CONSTRUCTION db');
  });

  test('is built at the top of a graph that has too many paths to walk', () => {
    const container = new Container({ defaultScope: 'Singleton' });
    container.bind('layer0').toConstantValue(1);
    for (let depth = 1; depth <= 40; depth++) {
      container.bind(`layer${depth}`).toResolvedValue((a, b) => a + b, Array(2).fill(`layer${depth - 1}`));
    }
    expect(createRootScope({ container }).get('layer40')).toBe(2 ** 40);
  });

  test('is planned once with all the others of its id', () => {
    const container = new Container({ defaultScope: 'Singleton' });
    const onPlan = vi.fn();
    const { planned } = watch(container, onPlan);
    for (const value of [1, 2, 3]) container.bind('many').toDynamicValue(() => value);
    expect(createRootScope({ container }).get(all('many'))).toEqual([1, 2, 3]);
    expect([planned.size, onPlan.mock.calls.length]).toEqual([3, 1]);
  });

  test('is shown to plugins before it is built, also where only a scope could ask for it', () => {
    const container = new Container();
    const { planned } = watch(container);
    const isPlanned = (label) => () => [...planned].some(({ factory }) => factory?.label === label);
    const bind = (id, label = id) =>
      container
        .bind(id)
        .toResolvedValue(Object.assign(isPlanned(label), { label }))
        .inSingletonScope();
    bind('plain');
    bind('forPage').whenParentIs('page');
    bind('many', 'first');
    bind('many', 'second');
    container.bind('many').toResolvedValue(String, [Name]);
    container
      .bind('page')
      .toResolvedValue(holding, ['plain', 'forPage', { serviceIdentifier: 'many', isMultiple: true }]);
    const root = createRootScope({ container, values: [provide(Name, 'ours')] });
    expect(root.get('page')).toEqual(holding(true, true, [true, true, 'ours']));
    expect(() => container.get('forPage')).toThrow('No bindings found');
  });
});

describe('a failed request', () => {
  function wiring(load) {
    const { log, named } = disposals();
    const root = rootWith((options) => {
      options.bind('part').toDynamicValue(named('part'));
      options.bind('unit').toResolvedValue(named('unit'), ['part']).inRequestScope();
      options.bind('user').toResolvedValue(named('user'), ['unit']);
      load(options);
    });
    return { log, root };
  }

  test('disposes a request-scoped instance that nothing else has, after its users', () => {
    const { log, root } = wiring(({ bind }) => bind('page').toResolvedValue(fail, ['unit', 'user']));
    expect([failure(() => root.get('page')), log]).toEqual(['CONSTRUCTION page', ['user', 'unit', 'part']]);
  });

  test.each([[['unit', 'kept']], [['kept', 'unit']], [['failing', 'kept']]])(
    'leaves one that a singleton keeps, when asking for %j',
    async (needs) => {
      const { log, root } = wiring(({ bind }) => {
        bind('kept').toResolvedValue(holding, ['unit']).inSingletonScope();
        bind('failing')
          .toResolvedValue(async () => fail(), ['unit'])
          .inSingletonScope();
        bind('page').toResolvedValue(fail, needs);
      });
      await rejection(root.getAsync('page'));
      expect(log).toEqual([]);
      await root.dispose();
      expect(log).toEqual(['unit', 'part']);
    },
  );

  test('that could not wait does not stall a singleton that shares its request-scoped load', async () => {
    const root = rootWith(({ bind }) => {
      bind('slow').toDynamicValue(async () => 'slow');
      bind('unit').toResolvedValue(String, ['slow']).inRequestScope();
      bind('kept').toResolvedValue(String, ['unit']).inSingletonScope();
      bind('page').toResolvedValue(holding, ['unit', 'kept']);
    });
    expect(failure(() => root.get('page'))).toBe('ASYNC page > unit > slow');
    expect(await root.getAsync('kept')).toBe('slow');
  });

  test("leaves a container's singleton and its parts", () => {
    const { log, named } = disposals();
    const container = new Container();
    container.bind('part').toDynamicValue(named('part'));
    container.bind('db').toResolvedValue(named('db'), ['part']).inSingletonScope();
    container.bind('same').toDynamicValue((context) => context.get('db'));
    container.bind('page').toResolvedValue(fail, ['same', 'db']);
    expect([failure(() => createRootScope({ container }).get('page')), log]).toEqual(['CONSTRUCTION page', []]);
  });
});
