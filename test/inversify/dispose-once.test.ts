import { ContainerModule, decorate, preDestroy } from 'inversify';
import { createRootScope } from 'scopewell/core';
import { describe, expect, test } from 'vitest';

const DISPOSE = Symbol.dispose ?? Symbol.for('Symbol.dispose');

class Resource {
  log = [];
  close() {
    this.log.push('close');
  }
}

/** Builds a module's singleton, disposes its scope, and gives its log. */
async function ended(Class, { destroyer, handler, isDynamic }) {
  if (destroyer) decorate(preDestroy(), Class, destroyer);
  const module = new ContainerModule(({ bind }) => {
    const to = isDynamic ? bind('id').toDynamicValue(() => new Class()) : bind('id').to(Class);
    const singleton = to.inSingletonScope();
    if (handler) singleton.onDeactivation(handler);
  });
  const members = (object) => ({ ...Object.getOwnPropertyDescriptors(object), constructor: undefined });
  const prototype = members(Class.prototype);
  const root = createRootScope({ modules: [module] });
  const instance = root.get('id');
  const before = members(instance);
  await root.dispose();
  expect([members(instance), members(Class.prototype)]).toEqual([before, prototype]);
  return instance.log;
}

describe.each([
  ['@preDestroy', { destroyer: 'close' }],
  ['a handler', { handler: (instance) => instance.close() }],
  ['a handler that waits first', { handler: (instance) => Promise.resolve().then(() => instance.close()) }],
])('a method that has run as %s', (_, how) => {
  test.each(['dispose', DISPOSE])('is left out of %s, whose other work is done', async (key) => {
    class Service extends Resource {
      [key]() {
        this.close();
        this.log.push('rest');
      }
    }
    expect(await ended(Service, how)).toEqual(['close', 'rest']);
  });

  test('is left out of an async disposer', async () => {
    class Service extends Resource {
      async dispose() {
        await Promise.resolve();
        this.close();
      }
    }
    expect(await ended(Service, how)).toEqual(['close']);
  });

  test('runs once in a frozen instance', async () => {
    class Service extends Resource {
      constructor() {
        super();
        Object.freeze(this);
      }
      dispose() {
        this.close();
      }
    }
    expect(await ended(Service, how)).toEqual(['close']);
  });
});

describe('a disposer still calls', () => {
  class Service extends Resource {
    isOpen() {
      return !this.log.includes('close');
    }
    dispose() {
      if (this.isOpen()) this.close();
    }
  }

  test('a method that the handler has called on another object', async () => {
    expect(await ended(Service, { handler: () => new Resource().close() })).toEqual(['close']);
  });

  test('a method that gives an answer', async () => {
    const handler = (instance) => instance.isOpen() && instance.log.push('close');
    const log = await ended(
      class extends Service {
        dispose() {
          this.log.push(this.isOpen());
        }
      },
      { handler },
    );
    expect(log).toEqual(['close', false]);
  });
});

describe('a disposer under another name', () => {
  class Disposable extends Resource {
    dispose() {
      this.log.push('dispose');
    }
  }
  class Bound extends Disposable {
    stop = this.dispose.bind(this);
  }
  class Same extends Disposable {
    // oxlint-disable-next-line typescript/unbound-method
    stop = this.dispose;
  }
  class Hidden extends Disposable {
    #end = this.dispose.bind(this);
    stop() {
      this.#end();
    }
  }

  test.each([
    [Bound, false],
    [Bound, true],
    [class Inherited extends Bound {}, false],
    [Same, false],
    [Hidden, false],
  ])('runs once, whether or not a handler calls it: %o, as a dynamic value: %s', async (Class, isDynamic) => {
    for (const handler of [(instance) => instance.stop(), () => {}]) {
      expect(await ended(Class, { handler, isDynamic })).toEqual(['dispose']);
    }
  });

  test('keeps its identity for a handler that removes it as a listener', async () => {
    class Listening extends Disposable {
      stop = this.dispose.bind(this);
      listeners = [this.stop];
    }
    const handler = (instance) => void instance.log.push(instance.listeners.includes(instance.stop));
    const calling = (instance) => {
      instance.log.push(instance.listeners.includes(instance.stop));
      instance.stop();
    };
    expect(await ended(Listening, { handler })).toEqual([true, 'dispose']);
    expect(await ended(Listening, { handler: calling })).toEqual([true, 'dispose']);
  });
});
