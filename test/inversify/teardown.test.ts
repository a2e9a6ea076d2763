import { Container, ContainerModule, decorate, preDestroy } from 'inversify';
import { createRootScope, factory } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { childOf, disposals, rootOf } from '../core/support.js';

const moduleOf = (load) => new ContainerModule((options) => void load(options));
const rootWith = (load, options?) => createRootScope({ ...options, modules: [moduleOf(load)] });

/** A class whose `dispose` shares work with `flush`, which can be its `@preDestroy` method. */
function reportClass({ hasPreDestroy = false, isFrozen = false } = {}) {
  class Report {
    log = [];
    constructor() {
      if (isFrozen) Object.freeze(this);
    }
    flush() {
      this.log.push('flush');
    }
    dispose() {
      this.log.push('footer');
      this.flush();
    }
  }
  if (hasPreDestroy) decorate(preDestroy(), Report, 'flush');
  return Report;
}

async function logAfterDisposal(root, id) {
  const { log } = root.get(id);
  await root.dispose();
  return log;
}

describe.each([false, true])("a module's singleton (frozen: %s)", (isFrozen) => {
  const handled = (report) => void report.log.push('handler');

  test.each([
    ['@preDestroy', true, undefined, ['flush']],
    ['a handler', false, handled, ['handler']],
    ['both', true, handled, ['handler', 'flush']],
    ['a handler that disposes', false, (report) => report.dispose(), ['footer', 'flush']],
    ['one that disposes later', false, async (report) => (await report).dispose(), ['footer', 'flush']],
    ['@preDestroy and a handler that disposes', true, (report) => report.dispose(), ['footer', 'flush', 'flush']],
  ])('with %s ends as in inversify', async (_, hasPreDestroy, handler, expected) => {
    const Report = reportClass({ hasPreDestroy, isFrozen });
    const load = ({ bind }) => {
      const singleton = bind(Report).toSelf().inSingletonScope();
      if (handler) singleton.onDeactivation(handler);
    };
    const container = new Container();
    container.load(moduleOf(load));
    const { log } = container.get(Report);
    await container.unbindAllAsync();
    expect([await logAfterDisposal(rootWith(load), Report), log]).toEqual([expected, expected]);
  });

  test('with neither is disposed', async () => {
    const Report = reportClass({ isFrozen });
    const root = rootWith(({ bind }) => bind(Report).toSelf().inSingletonScope());
    expect(await logAfterDisposal(root, Report)).toEqual(['footer', 'flush']);
  });
});

test.each([
  ['inSingletonScope', ['handler']],
  ['inTransientScope', ['footer', 'flush']],
])("the container's handler replaces dispose only where inversify would call it: %s", async (lifetime, expected) => {
  const Report = reportClass();
  const container = new Container();
  container.onDeactivation(Report, (report) => void report.log.push('handler'));
  const root = rootWith(({ bind }) => bind(Report).toSelf()[lifetime](), { container });
  expect(await logAfterDisposal(root, Report)).toEqual(expected);
});

test('@preDestroy replaces dispose in every form of binding, and onDispose() follows it', async () => {
  const Report = reportClass({ hasPreDestroy: true });
  const onDispose = (report) => report.log.push('onDispose');
  const roots = [
    rootWith(({ bind }) => bind(Report).toSelf()),
    rootOf(({ bind }) => bind(Report).toInjectable()),
    rootOf(({ bind }) => bind(Report).toSelf()),
    rootOf(({ bind }) => bind(Report).toSelf().onDispose(onDispose)),
  ];
  const logs = await Promise.all(roots.map((root) => logAfterDisposal(root, Report)));
  expect(logs).toEqual([['flush'], ['flush'], ['flush'], ['flush', 'onDispose']]);
});

test('what an activation handler gives in place of a class with @preDestroy is disposed, if it lacks that method', async () => {
  const { log, named } = disposals();
  const Report = reportClass({ hasPreDestroy: true });
  const root = rootWith(({ bind }) => bind(Report).toSelf().inSingletonScope().onActivation(named('replacement')));
  root.get(Report);
  await root.dispose();
  expect(log).toEqual(['replacement']);
});

describe('a binding with a handler that hands on the instance of another', () => {
  const Report = reportClass();
  const handingOn = ({ bind }, handler) =>
    bind('same')
      .toDynamicValue((context) => context.get(Report))
      .inSingletonScope()
      .onDeactivation(handler);

  test.each(['inSingletonScope', 'inTransientScope'])('ends it once: %s', async (lifetime) => {
    const root = rootWith((options) => {
      options.bind(Report).toSelf()[lifetime]();
      handingOn(options, (report) => report.dispose());
    });
    expect(await logAfterDisposal(root, 'same')).toEqual(['footer', 'flush']);
  });

  test('leaves it to be disposed by a scope above, or by a binding from defineModule', async () => {
    const module = moduleOf((options) => handingOn(options, (report) => void report.log.push('handler')));
    const above = rootWith(({ bind }) => bind(Report).toSelf().inSingletonScope());
    const beside = rootOf(({ bind, include }) => (bind(Report).toSelf(), include(module)));
    const logs = [above.createScope({ modules: [module] }).get('same').log, beside.get('same').log];
    await Promise.all([above.dispose(), beside.dispose()]);
    expect(logs).toEqual(Array(2).fill(['handler', 'footer', 'flush']));
  });
});

describe("a container's deactivation handlers and toInjectable()", () => {
  test.each([
    ['a singleton', (binding) => binding, ['handler', 'flush']],
    ['a scoped service', (binding) => binding.scoped(), ['flush']],
    ['a transient', (binding) => binding.transient(), ['flush']],
  ])('%s', async (_, modify, expected) => {
    const Report = reportClass({ hasPreDestroy: true });
    const container = new Container();
    container.onDeactivation(Report, (report) => void report.log.push('handler'));
    const root = rootOf(({ bind }) => modify(bind(Report).toInjectable()), { container });
    const product = root.get(factory(Report))();
    expect([await logAfterDisposal(root, Report), product.log]).toEqual([expected, ['flush']]);
  });

  test.each([
    [true, ['handler']],
    [false, ['footer', 'flush']],
  ])('a handler replaces dispose (handler: %s)', async (hasHandler, expected) => {
    const Report = reportClass();
    const modules = hasHandler
      ? [moduleOf(({ onDeactivation }) => onDeactivation(Report, (report) => void report.log.push('handler')))]
      : [];
    const page = childOf(createRootScope({ modules }), ({ bind }) => bind(Report).toInjectable());
    expect(await logAfterDisposal(page, Report)).toEqual(expected);
  });
});

test.each([
  ['toFactory', (context) => () => context.get('db')],
  ['toFactory', (context) => () => context.getAsync('db')],
  ['toFactory', (context) => () => context.getAll('db')[0]],
  ['toDynamicValue', (context) => () => context.get('db')],
])('what %s gets from its context later is disposed after those who use it: %s', async (how, makeGetter) => {
  const log = [];
  const disposable = (name, rest?) => ({ ...rest, dispose: () => void log.push(name) });
  const root = rootWith(({ bind }) => {
    bind('db')
      .toDynamicValue(() => disposable('db'))
      .inSingletonScope();
    bind('getDb')[how](makeGetter);
    bind('repository')
      .toResolvedValue((save) => disposable('repository', { save }), ['getDb'])
      .inSingletonScope();
  });
  await root.get('repository').save();
  await root.dispose();
  expect(log).toEqual(['repository', 'db']);
});
