import { Container, ContainerModule, inject, injectable, postConstruct, preDestroy } from 'inversify';
import { createRootScope, defineModule } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { disposals, rejection } from '../core/support.js';

const fail = () => {
  throw new Error('refused');
};

const roots = {
  'a container': (load) => {
    const container = new Container();
    container.load(new ContainerModule(load));
    return createRootScope({ container });
  },
  'a ContainerModule': (load) => createRootScope({ modules: [new ContainerModule(load)] }),
};

function classes(log, start = () => {}) {
  @injectable()
  class Plain {
    constructor(@inject('connection') readonly connection) {}
    @preDestroy()
    stop() {
      log.push('stop');
    }
    dispose() {
      log.push('dispose');
    }
  }
  @injectable()
  class Starting {
    constructor(@inject('connection') readonly connection) {}
    @postConstruct()
    start() {
      return start();
    }
    dispose() {
      log.push('dispose');
    }
  }
  return { Plain, Starting };
}

const failures = [
  ['throws', fail],
  ['rejects', async () => fail()],
] as const;

describe.each(Object.keys(roots))('in %s', (place) => {
  describe.each(['inSingletonScope', 'inTransientScope', 'inRequestScope'])('%s', (lifetime) => {
    /** What three tries at `report` and the end of the root dispose. */
    async function disposedBy(define) {
      const { log, named } = disposals();
      const root = roots[place]((binder) => {
        binder.bind('connection').toDynamicValue(() => named('connection')());
        define(binder.bind('report'), log, binder);
      });
      for (let retry = 0; retry < 3; retry++) expect(await rejection(root.getAsync('report'))).toMatch(/^CONSTRUCTION/);
      const once = log.slice(0, log.length / 3);
      await root.dispose();
      expect(log).toEqual([...once, ...once, ...once]);
      return once;
    }

    describe.each(failures)('what %s', (_, failing) => {
      test('loses the transients that it injects', async () => {
        expect(await disposedBy((to) => to.toResolvedValue(failing, ['connection'])[lifetime]())).toEqual([
          'connection',
        ]);
      });

      test('loses those from its context', async () => {
        const define = (to) => to.toDynamicValue((context) => (context.get('connection'), failing()))[lifetime]();
        expect(await disposedBy(define)).toEqual(['connection']);
      });

      test('loses one that a dynamic value has handed through', async () => {
        const define = (to, _log, { bind }) => {
          bind('through').toDynamicValue((context) => context.get('connection'));
          to.toResolvedValue(failing, ['through'])[lifetime]();
        };
        expect(await disposedBy(define)).toEqual(['connection']);
      });

      test('in its activation handler is disposed, before its parts', async () => {
        const define = (to, log) => to.to(classes(log).Plain)[lifetime]().onActivation(failing);
        expect(await disposedBy(define)).toEqual(['stop', 'connection']);
      });

      test("in the container's activation handler is disposed, and not deactivated", async () => {
        const define = (to, log, { rebind, onActivation, onDeactivation }) => {
          rebind('connection').toConstantValue({ dispose: () => log.push('constant') });
          to.to(classes(log).Plain)[lifetime]();
          onActivation('report', failing);
          onDeactivation('report', () => log.push('deactivated'));
        };
        expect(await disposedBy(define)).toEqual(['stop']);
      });

      test('in @postConstruct is disposed', async () => {
        const define = (to, log) => to.to(classes(log, failing).Starting)[lifetime]();
        expect(await disposedBy(define)).toEqual(['dispose', 'connection']);
      });

      test.each([
        ['at once', (value) => value],
        ['later', async (value) => value],
      ])('on activating what a function gave %s disposes it, unless a container keeps it', async (_when, give) => {
        const define = (to, log) =>
          to
            .toDynamicValue(() => give({ dispose: () => log.push('value') }))
            [lifetime]()
            .onActivation(failing);
        const isContainers = place === 'a container' && lifetime === 'inSingletonScope';
        expect(await disposedBy(define)).toEqual(isContainers ? [] : ['value']);
      });
    });
  });

  test('a failed activation leaves a constant alone, and a singleton that was handed through', async () => {
    const { log, named } = disposals();
    const root = roots[place](({ bind }) => {
      bind('constant').toConstantValue(named('constant')()).onActivation(fail);
      bind('shared').toResolvedValue(named('shared')).inSingletonScope();
      bind('through')
        .toDynamicValue((context) => context.get('shared'))
        .onActivation(fail);
    });
    for (const id of ['constant', 'through']) await rejection(root.getAsync(id));
    expect(log).toEqual([]);
  });
});

test.each(failures)('a toInjectable whose @postConstruct %s is disposed as its binding says', async (_, failing) => {
  const { log, named } = disposals();
  const { Starting } = classes(log, failing);
  const module = defineModule('app', ({ bind }) => {
    bind('connection').toResultOf(named('connection')).transient();
    bind(Starting)
      .toInjectable()
      .onDispose(() => log.push('onDispose'));
  });
  await rejection(createRootScope({ modules: [module] }).getAsync(Starting));
  expect(log).toEqual(['onDispose', 'connection']);
});
