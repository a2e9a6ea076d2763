import { Container } from 'inversify';
import { all, callback, choose, defineModule, factory, provide, provideLive, strategy, token } from 'scopewell';
import { createTestScope } from 'scopewell/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { probe } from '../support/probe.js';

const Api = token('Api');
const Page = token('Page');
const fake = { name: 'fake' };

test('an override beats bindings and values at any depth, and what it replaces is never built', async () => {
  const { Service, instances } = probe();
  const real = defineModule('real', ({ bind }) => {
    bind(Api).to(Service);
    bind(Page).toResultOf((api) => ({ api }), [Api]);
  });
  await using root = createTestScope({ modules: [real], overrides: [provide(Api, fake)] });
  const child = root.createScope({ modules: [real] });
  const grandchild = child.createScope({ values: [provide(Api, 'a value')] });

  for (const scope of [root, child, grandchild]) {
    expect(scope.get(Page).api).toBe(fake);
    expect(scope.get(all(Api))).toEqual([fake]);
  }
  expect(instances).toEqual([]);
});

test('an override makes an async service ready at once', () => {
  const { load, loads } = probe();
  const real = defineModule('real', ({ bind }) => void bind(Api).toAsync(load));
  expect(createTestScope({ modules: [real], overrides: [provide(Api, fake)] }).get(Api)).toBe(fake);
  expect(loads).toEqual([]);
});

test('an override stands in for every case of a strategy', () => {
  const Viewer = strategy('Viewer');
  const real = defineModule('real', ({ bind }) => void bind(Viewer).toValue('pdf viewer').when('pdf'));
  const scope = createTestScope({ modules: [real], overrides: [provide(Viewer, fake)] });
  expect([scope.get(choose(Viewer, 'pdf')), scope.get(choose(Viewer, 'png'))]).toEqual([fake, fake]);
});

test("a factory gives its overridden target, and a caller's argument beats an override", () => {
  const real = defineModule('real', ({ bind }) => void bind(Page).toResultOf((api) => ({ api }), [Api]));
  const withArgument = createTestScope({ modules: [real], overrides: [provide(Api, fake)] });
  const withTarget = createTestScope({ modules: [real], overrides: [provide(Page, fake)] });
  expect(withArgument.get(factory(Page, [Api]))('argument').api).toBe('argument');
  expect(withTarget.get(factory(Page, [Api]))('argument')).toBe(fake);
});

test("an override reaches a container's transients and leaves the container as it was", () => {
  const container = new Container();
  container.bind(Api).toConstantValue('real');
  container.bind(Page).toResolvedValue((api) => ({ api }), [Api]);
  expect(createTestScope({ container, overrides: [provide(Api, fake)] }).get(Page).api).toBe(fake);
  expect(container.get(Page).api).toBe('real');
});

test("a container's singleton outlives the test, so it never takes a fake", () => {
  const container = new Container();
  container.bind(Api).toConstantValue('real');
  container
    .bind(Page)
    .toResolvedValue((api) => ({ api }), [Api])
    .inSingletonScope();
  expect(createTestScope({ container, overrides: [provide(Api, fake)] }).get(Page).api).toBe('real');
});

test('the last override of an id wins, and a live one gives a store', () => {
  const scope = createTestScope({ overrides: [provide(Api, 1), provide(Api, 2), provideLive(Page, 3)] });
  expect([scope.get(Api), scope.get(Page).getSnapshot()]).toEqual([2, 3]);
});

test('an override of a callback is a function that calls the fake', () => {
  const OnSaved = callback('OnSaved');
  const scope = createTestScope({ overrides: [provide(OnSaved, (id) => `fake ${id}`)] });
  expect(scope.createScope({ values: [provide(OnSaved, () => 'real')] }).get(OnSaved)('A-1')).toBe('fake A-1');
});

test('a fake is never disposed, even when a binding hands it through', async () => {
  const disposable = { dispose: vi.fn() };
  const real = defineModule('real', ({ bind }) => void bind(Page).toResultOf((api) => api, [Api]));
  const scope = createTestScope({ modules: [real], overrides: [provide(Api, disposable)] });
  expect(scope.get(Page)).toBe(disposable);
  await scope.dispose();
  expect(disposable.dispose).not.toHaveBeenCalled();
});

test('an error with no caller is thrown as uncaught', async () => {
  const uncaught = vi.fn();
  process.on('uncaughtException', uncaught);
  onTestFinished(() => void process.off('uncaughtException', uncaught));
  const leaky = defineModule('leaky', ({ bind }) => {
    bind(Api).toResultOf(() => ({ dispose: () => Promise.reject(new Error('still open')) }));
  });
  {
    using scope = createTestScope({ modules: [leaky] });
    scope.get(Api);
  }
  await vi.waitFor(() => expect(uncaught).toHaveBeenCalledOnce());
  expect(uncaught.mock.calls[0][0].message).toContain('still open');
});

test.each([
  [provide(Api, fake), 'overrides needs an array'],
  [[[Api, fake]], 'overrides needs entries from provide(id, value)'],
])('malformed overrides are INVALID (%#)', (overrides, message) => {
  expect(() => createTestScope({ overrides })).toThrow(
    expect.objectContaining({ code: 'INVALID', message: expect.stringContaining(message) }),
  );
});

test('a fake is not wrapped', () => {
  const logging = defineModule('logging', ({ wrap }) => wrap(Api, (inner) => ({ inner })));
  expect(createTestScope({ modules: [logging], overrides: [provide(Api, fake)] }).get(Api)).toBe(fake);
});

const app = defineModule('app', () => {});

test.each([[[app]], [app], [new Container()], [provide(Api, fake)], [null], ['app']])(
  'anything but an object of options is INVALID (%#)',
  (options) => {
    expect(() => createTestScope(options)).toThrow(
      expect.objectContaining({
        code: 'INVALID',
        message: expect.stringContaining('createTestScope() needs { modules, … }'),
      }),
    );
  },
);

test('an unknown option gets a warning with the near name, and a known one gets none', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const known = { name: 'a', modules: [], values: [], overrides: [], onError() {}, passThrough: () => false };
  createTestScope({ ...known, container: new Container(), override: [provide(Api, fake)] });
  expect(warn.mock.calls).toEqual([
    ['scopewell: createTestScope() has no option "override", and ignores it. Did you mean "overrides"?'],
  ]);
});

test('an argument after the options gets a warning, unless map() passes it', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  expect([{ modules: [app] }].map(createTestScope)).toHaveLength(1);
  createTestScope({ modules: [app] }, { overrides: [], value: [] });
  createTestScope({ modules: [app] }, [provide(Api, fake)]);
  const ignores = 'scopewell: createTestScope() takes one object of options, and ignores the next.';
  expect(warn.mock.calls.flat()).toEqual([ignores, ignores]);
});
