import { Container, ContainerModule, inject, injectable } from 'inversify';
import { createRootScope } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { failure, failureOf, holding, summary } from '../core/support.js';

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
