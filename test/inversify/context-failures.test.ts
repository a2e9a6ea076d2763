import { Container, ContainerModule, inject, injectable } from 'inversify';
import { asToken, createRootScope } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { childOf, failure, failureOf, holding, summary } from '../core/support.js';

const roots = {
  'a container': (module) => {
    const container = new Container();
    container.load(module);
    return createRootScope({ container });
  },
  'a ContainerModule': (module) => createRootScope({ modules: [module] }),
};

const askers = {
  get: (context) => context.get('job'),
  getAll: (context) => context.getAll('job'),
  getAsync: (context) => context.getAsync('job'),
  'getAllAsync, of a load': (context) => context.getAllAsync('load'),
  'getAsync, after an await': (context) => Promise.resolve().then(() => context.getAsync('load')),
};

function rootWith(place, thrown, load) {
  const fail = () => {
    throw thrown;
  };
  return roots[place](
    new ContainerModule(({ bind }) => {
      bind('db').toDynamicValue(fail);
      bind('job').toResolvedValue(holding, ['db']);
      bind('load').toDynamicValue(async () => fail());
      bind('make').toFactory((context) => () => context.get('job'));
      load(bind, fail);
    }),
  );
}

async function caught(action) {
  try {
    await action();
  } catch (thrown) {
    return { thrown };
  }
  return 'nothing';
}

describe.each(Object.keys(roots))('in %s', (place) => {
  describe.each([new RangeError('failed'), 'failed', undefined])('a thrown %s', (thrown) => {
    test.each(Object.keys(askers))('comes out of %s as it is, and has its path if it is not caught', async (how) => {
      const ask = askers[how];
      const root = rootWith(place, thrown, (bind) => {
        bind('catching').toDynamicValue((context) => caught(() => ask(context)));
        bind('transient').toDynamicValue(ask);
        bind('singleton').toDynamicValue(ask).inSingletonScope();
        bind('activated').toConstantValue(1).onActivation(ask);
        bind('nested').toDynamicValue((context) => context.getAsync('transient'));
      });
      expect(await root.getAsync('catching')).toStrictEqual({ thrown });
      const rest = String(ask).includes('job') ? 'job > db' : 'load';
      for (const path of ['transient', 'singleton', 'activated', 'nested > transient']) {
        const error = await root.getAsync(path.split(' ')[0]).catch((reason) => reason);
        expect(summary(error)).toBe(`CONSTRUCTION ${path} > ${rest}`);
        expect(error.cause).toBe(thrown);
      }
    });

    test('comes out of a factory as it is', async () => {
      expect(await caught(rootWith(place, thrown, () => {}).get('make'))).toStrictEqual({ thrown });
    });

    test('that was caught lends its path to no other failure', async () => {
      const root = rootWith(place, thrown, (bind, fail) => {
        bind('catching').toDynamicValue((context) => caught(() => context.get('job')));
        bind('slow').toDynamicValue(() => Promise.resolve().then(fail));
        bind('page').toResolvedValue(holding, ['slow', 'catching']);
        bind('other').toDynamicValue((context) => caught(() => context.get('job')).then(() => Promise.reject('own')));
      });
      await caught(root.get('make'));
      const errors = [];
      for (const id of ['page', 'db', 'other']) errors.push(await root.getAsync(id).catch(summary));
      expect(errors).toEqual(['CONSTRUCTION page > slow', 'CONSTRUCTION db', 'CONSTRUCTION other']);
    });
  });

  test('a fault in the wiring stays a ServiceError', () => {
    const root = rootWith(place, 0, (bind) => bind('page').toDynamicValue((context) => context.get('none')));
    expect(failure(() => root.get('page'))).toBe('MISSING page > none');
  });
});

test("a module's factory that fails a build gives the whole path", async () => {
  @injectable()
  class Page {
    constructor(@inject('make') make) {
      make();
    }
  }
  const thrown = new Error('failed');
  const root = rootWith('a ContainerModule', thrown, (bind) => {
    bind(Page).toSelf();
    bind('late').toResolvedValue((make) => Promise.resolve().then(make), ['make']);
  });
  expect(failureOf(() => root.get(Page))).toMatchObject({ path: ['Page', 'job', 'db'], cause: thrown });
  await expect(root.getAsync('late')).rejects.toMatchObject({ path: ['late', 'job', 'db'], cause: thrown });
});

describe.each([new RangeError('failed'), 'failed', undefined])("a module's factory that throws %s", (thrown) => {
  const [Make, Slow, Page, Other] = ['make', 'slow', 'page', 'other'].map((name) => asToken<never>(name));
  const call = (make) => make();
  class Caller {
    constructor(make) {
      make();
    }
  }
  const scopeWith = (define) =>
    childOf(
      rootWith('a ContainerModule', thrown, () => {}),
      define,
    );

  describe.each(['singleton', 'scoped', 'transient'])('in a %s of ours', (lifetime) => {
    test.each([
      ['a constructor', (to) => to.to(Caller, [Make])],
      ['a function', (to) => to.toResultOf(call, [Make])],
      ['a constructor that has waited for a load', (to) => to.to(Caller, [Make, Slow])],
      ['a load', (to) => to.toAsync(async (make) => make(), [Make])],
      ['a load, after an await', (to) => to.toAsync((make) => Promise.resolve().then(make), [Make])],
    ])('gives the whole path from %s', async (_, define) => {
      const scope = scopeWith(({ bind }) => {
        bind(Slow).toAsync(async () => 1);
        define(bind(Page))[lifetime]();
      });
      await expect(scope.getAsync(Page)).rejects.toMatchObject({ path: ['page', 'job', 'db'], cause: thrown });
    });
  });

  test('gives the whole path from a wrapper', () => {
    const scope = scopeWith(({ bind, wrap }) => {
      bind(Page).toResultOf(holding);
      wrap(Page, (_, make) => call(make), [Make]);
    });
    expect(failure(() => scope.get(Page))).toBe('CONSTRUCTION page > job > db');
  });

  test('lends its path to no later build once it is caught', () => {
    const scope = scopeWith(({ bind }) => {
      bind(Page).toResultOf(caught, [Make]).transient();
      bind(Other)
        .toResultOf(() => {
          throw thrown;
        })
        .transient();
    });
    expect(failure(() => scope.get({ first: Page, second: Other }))).toBe('CONSTRUCTION other');
  });
});
