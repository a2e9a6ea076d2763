import { Container, ContainerModule, inject, injectable, injectFromHierarchy, LazyServiceIdentifier } from 'inversify';
import { multiInject, named, optional, postConstruct, preDestroy, tagged, unmanaged } from 'inversify';
import { createRootScope, qualified } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { holding } from '../core/support.js';

// scopewell runs inversify's bindings from inversify's own model. These tests notice if that model changes.

/** Runs a scenario on a plain container and through a root on one, and expects the same story. */
async function compare(scenario, options = () => ({})) {
  const stories = [];
  for (const throughScope of [false, true]) {
    const container = new Container(options());
    const root = createRootScope({ container });
    const get = (id, how?) =>
      throughScope ? root.getAsync(how ? qualified(id, how) : id) : container.getAsync(id, how);
    let serial = 0;
    stories.push(await scenario({ container, bind: (id) => container.bind(id), get, next: () => ++serial }));
  }
  expect(stories[0]).toBeDefined();
  expect(stories[1]).toEqual(stories[0]);
}

const orFailed = (promise) => promise.catch(() => 'failed');

describe('kinds of binding', () => {
  test('constants, dynamic and resolved values, factories and redirections', () =>
    compare(async ({ bind, get }) => {
      bind('constant').toConstantValue(1);
      bind('promised').toConstantValue(Promise.resolve(2));
      bind('dynamic').toDynamicValue(async (context) => context.get('constant') + (await context.getAsync('promised')));
      bind('factory').toFactory((context) => (extra) => context.get('constant') + extra);
      bind('alias').toService('dynamic');
      bind('top').toResolvedValue(holding, [
        'constant',
        'promised',
        'alias',
        new LazyServiceIdentifier(() => 'dynamic'),
      ]);
      return [await get('top'), (await get('factory'))(10)];
    }));

  test('optional, multiple and named requests, direct and through a redirection', () =>
    compare(async ({ bind, get }) => {
      for (const value of [1, 2]) bind('many').toConstantValue(value).whenDefault();
      bind('many').toConstantValue(3).whenNamed('three');
      bind('toMany').toService('many');
      bind('toNone').toService('none');
      const requests = (many, none) => [
        { serviceIdentifier: many, isMultiple: true },
        { serviceIdentifier: many, name: 'three' },
        { serviceIdentifier: none, optional: true },
        { serviceIdentifier: none, isMultiple: true },
      ];
      bind('top').toResolvedValue(holding, [...requests('many', 'none'), ...requests('toMany', 'toNone')]);
      bind('context').toDynamicValue((context) => [
        context.getAll('many'),
        context.get('many', { name: 'three' }),
        context.get('none', { optional: true }),
      ]);
      return [await get('top'), await get('context'), await orFailed(get('many')), await orFailed(get('toNone'))];
    }));

  test('decorated classes', () => {
    @injectable()
    class Base {
      @inject('plain') inherited;
      steps = [];
      @postConstruct() first() {
        this.steps.push(['first', this.inherited]);
      }
    }
    @injectable()
    @injectFromHierarchy()
    class Service extends Base {
      @inject('none') @optional() kept = 'initial';
      @multiInject('plain') list;
      constructor(
        @unmanaged() public skipped = 'default',
        @inject('picked') @named('a') @tagged('t', 1) public picked,
      ) {
        super();
      }
      @postConstruct() second() {
        this.steps.push('second');
      }
    }
    return compare(({ bind, get }) => {
      bind('plain').toConstantValue('plain');
      bind('picked')
        .toConstantValue('both')
        .when(({ name, tags }) => name === 'a' && tags.get('t') === 1);
      bind(Service).toSelf();
      return get(Service);
    });
  });
});

describe('scopes', () => {
  test.each(['Singleton', 'Transient', 'Request'])('%s, within and between requests', (defaultScope) =>
    compare(
      async ({ bind, get, next }) => {
        bind('leaf').toDynamicValue(next);
        bind('late').toDynamicValue(async () => next());
        bind('middle').toResolvedValue(holding, ['leaf', 'late']).inTransientScope();
        bind('nested')
          .toDynamicValue((context) => context.get('leaf'))
          .inTransientScope();
        bind('top').toResolvedValue(holding, ['leaf', 'middle', 'nested', 'leaf', 'late']).inTransientScope();
        return [await get('top'), await get('top')];
      },
      () => ({ defaultScope }),
    ),
  );

  test("autobind, with a class's own scope", () => {
    @injectable('Singleton')
    class Shared {}
    @injectable()
    class Top {
      @inject(Shared) shared;
    }
    return compare(
      async ({ get }) => {
        const [first, second] = [await get(Top), await get(Top)];
        return [first, first === second, first.shared === second.shared];
      },
      () => ({ autobind: true }),
    );
  });
});

describe('constraints', () => {
  test.each([
    ['whenDefault'],
    ['whenNamed', 'n'],
    ['whenTagged', 'k', 1],
    ['whenParentIs', 'middle'],
    ['whenParentNamed', 'n'],
    ['whenParentTagged', 'k', 1],
    ['whenNoParentIs', 'middle'],
    ['whenNoParentNamed', 'n'],
    ['whenAnyAncestorIs', 'left'],
    ['whenAnyAncestorNamed', 'n'],
    ['whenAnyAncestorTagged', 'k', 1],
    ['whenNoAncestorIs', 'left'],
    ['whenNoAncestorTagged', 'k', 1],
    ['when', (request) => request.getAncestor().serviceIdentifier === 'middle'],
  ])('%s', (method, ...args) =>
    compare(async ({ bind, get }) => {
      bind('leaf')
        .toConstantValue('found')
        [method](...args);
      bind('middle').toResolvedValue(holding, [{ serviceIdentifier: 'leaf', optional: true }]);
      bind('left').toResolvedValue(holding, ['middle', { serviceIdentifier: 'middle', name: 'n' }]);
      bind('right').toResolvedValue(holding, [
        'middle',
        { serviceIdentifier: 'middle', tags: [{ key: 'k', value: 1 }] },
      ]);
      const story = [];
      for (const id of ['leaf', 'middle', 'left', 'right']) {
        for (const how of [undefined, { name: 'n' }, { tag: { key: 'k', value: 1 } }])
          story.push(await orFailed(get(id, how)));
      }
      expect(JSON.stringify(story)).toContain('found');
      return story;
    }),
  );
});

describe('containers', () => {
  test('parents, with plain and chained multiple injection', () =>
    compare(
      ({ bind, get }) => {
        bind('both').toConstantValue('child');
        const many = { serviceIdentifier: 'both', isMultiple: true };
        bind('top').toResolvedValue(holding, ['both', 'above', many, { ...many, chained: true }]);
        return get('top');
      },
      () => {
        const grandparent = new Container();
        const parent = new Container({ parent: grandparent });
        grandparent.bind('both').toConstantValue('grandparent');
        grandparent.bind('above').toResolvedValue(String, ['both']);
        parent.bind('both').toConstantValue('parent');
        return { parent };
      },
    ));

  test('snapshot and restore, load and unload', () =>
    compare(async ({ container, bind, get, next }) => {
      const module = new ContainerModule((options) => void options.bind('loaded').toConstantValue('loaded'));
      const story = [];
      const look = async () => story.push(await get('counter'), await orFailed(get('loaded')));
      bind('counter').toDynamicValue(next).inSingletonScope();
      await look();
      container.snapshot();
      container.rebind('counter').toDynamicValue(next).inSingletonScope();
      container.load(module);
      await look();
      container.restore();
      await look();
      container.load(module);
      await look();
      container.unload(module);
      await look();
      return story;
    }));
});

describe('handlers', () => {
  const appending = (step) => (_, value) => `${value} ${step}`;

  test("activation runs the binding's handler, then the parent's, then the container's, once for a singleton", () =>
    compare(
      async ({ container, bind, get }) => {
        bind('id')
          .toConstantValue('value')
          .onActivation(async (context) => context.get('other'));
        bind('other')
          .toDynamicValue(() => 'other')
          .onActivation(appending('binding'));
        container.onActivation('id', appending('first'));
        container.onActivation('id', appending('second'));
        return [await get('id'), await get('id')];
      },
      () => {
        const parent = new Container();
        parent.onActivation('id', appending('parent'));
        return { parent };
      },
    ));

  test("disposing a scope deactivates a module's singleton as unloading it from a child container does", async () => {
    const log = [];
    const note = (step) => () => void log.push(step);
    @injectable()
    class Service {
      @preDestroy() close() {
        log.push('preDestroy');
      }
    }
    const module = new ContainerModule(({ bind, onDeactivation }) => {
      bind(Service).toSelf().inSingletonScope().onDeactivation(note('binding'));
      bind('unused').toDynamicValue(holding).inSingletonScope().onDeactivation(note('unused'));
      onDeactivation(Service, note('module'));
    });
    const container = new Container();
    container.onDeactivation(Service, note('parent'));

    const child = new Container({ parent: container });
    child.load(module);
    child.get(Service);
    await child.unloadAsync(module);
    const expected = log.splice(0);
    const root = createRootScope({ container, modules: [module] });
    root.get(Service);
    await root.dispose();
    expect(expected).toHaveLength(4);
    expect(log).toEqual(expected);
  });
});

test.each(['a container', 'a ContainerModule'])(
  'in %s, a constraint can end a loop of singletons that goes through context.get',
  (place) => {
    const module = (ends) =>
      new ContainerModule(({ bind }) => {
        bind('store')
          .toResolvedValue((cache) => ({ cache }), [{ serviceIdentifier: 'cache', optional: true }])
          .inSingletonScope();
        bind('cache')
          .toDynamicValue((context) => ({ inner: context.get('store', { name: 'inner' }) }))
          .whenNoAncestorNamed(ends);
      });
    const rootOn = (listed) => {
      if (place === 'a ContainerModule') return createRootScope({ modules: [listed] });
      const container = new Container();
      container.load(listed);
      return createRootScope({ container });
    };
    const root = rootOn(module('inner'));
    expect(root.get('store')).toEqual({ cache: { inner: { cache: undefined } } });
    expect(root.get('store').cache).toBeDefined();
    expect(() => rootOn(module('never')).get('store')).toThrow('A cycle through');
  },
);
