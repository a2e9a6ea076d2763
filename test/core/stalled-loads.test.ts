import { ContainerModule } from 'inversify';
import { chooseBy, chooser, constant, createRootScope, deferred, factory, strategy } from 'scopewell/core';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { childOf, holding, rejection, rootOf, tokens } from './support.js';

const { Stalled, Page, Session, Profile, Avatar } = tokens();
const Viewer = strategy('Viewer');

let warn;
beforeEach(() => {
  vi.useFakeTimers();
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => void vi.useRealTimers().restoreAllMocks());

const never = () => new Promise(() => {});
const stalling = ({ bind }) => {
  bind(Stalled).toAsync(never);
  bind(Page).toResultOf(holding, [Stalled]).scoped();
  bind(Viewer).toAsync(never).otherwise();
};

test.each([
  ['getAsync', (scope) => scope.getAsync(Stalled)],
  ['getAsync of a dependant', (scope) => scope.getAsync(Page)],
  ['getAsync of an object', (scope) => scope.getAsync({ page: Page })],
  ['a deferred', (scope) => scope.get(deferred(Stalled)).async()],
  ['a factory', (scope) => scope.get(factory(Page)).async()],
  ['a lease', (scope) => scope.get(factory(Page)).lease.async()],
  ['a chooser', (scope) => scope.get(chooser(Viewer)).async('any')],
])('%s on a stalled load rejects when its scope, or one above it, is disposed', async (_, ask) => {
  for (const pick of [(page) => page, (_, root) => root]) {
    const root = rootOf(stalling);
    const page = childOf(root, () => {});
    const outcome = rejection(ask(page));
    await pick(page, root).dispose();
    expect(await outcome).toMatch(/^DISPOSED/);
  }
});

function looping(load) {
  return rootOf(({ bind }) => {
    bind(Session).toAsync(load, [deferred(Avatar)]);
    bind(Profile).toResultOf(holding, [Session]);
    bind(Avatar).toResultOf(holding, [Profile]);
  });
}

test.each([
  ['Session', Session],
  ['Avatar', Avatar],
])('a load that awaits its own dependant is named in a warning, when %s is asked for', async (_, id) => {
  void looping(async (avatar) => (await Promise.resolve(), await avatar.async())).getAsync(id);
  await vi.advanceTimersByTimeAsync(2000);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Session → Avatar → Profile → Session')]]);
});

test('two loads that await each other are named too', async () => {
  const load = async (other) => (await Promise.resolve(), await other.async());
  const root = rootOf(({ bind }) => {
    bind(Session).toAsync(load, [deferred(Profile)]);
    bind(Profile).toAsync(load, [deferred(Session)]);
  });
  void root.getAsync(Session);
  await vi.advanceTimersByTimeAsync(2000);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('Session → Profile → Session'));
});

test('a load that asks for its dependant without waiting works, with no warning', async () => {
  const root = looping(async (avatar) => (await Promise.resolve(), { avatar: avatar.async() }));
  const session = await root.getAsync(Session);
  expect(await session.avatar).toBe(root.get(Avatar));
  await vi.advanceTimersByTimeAsync(2000);
  expect(warn).not.toHaveBeenCalled();
});

test('a slow load that is in no loop gets no warning', async () => {
  const root = rootOf(({ bind }) => {
    bind(Stalled).toAsync(never);
    bind(Session).toAsync(async (stalled) => (await Promise.resolve(), await stalled.async()), [deferred(Stalled)]);
  });
  void root.getAsync(Session);
  await vi.advanceTimersByTimeAsync(2000);
  expect(warn).not.toHaveBeenCalled();
});

test.each([
  ['a deferred', deferred(Page), (get) => get()],
  ['a factory', factory(Page), (make) => make()],
  ['chooseBy', chooseBy(Viewer, constant('any')), (helper) => helper],
])('a loop is named when the load got the function through %s', async (_, dependency, open) => {
  const root = rootOf(({ bind }) => {
    bind(Page).toResultOf(holding, [deferred(Profile)]);
    bind(Viewer)
      .toResultOf(holding, [deferred(Profile)])
      .otherwise();
    bind(Session).toAsync(async (held) => (await Promise.resolve(), await open(held).deps[0].async()), [dependency]);
    bind(Profile).toResultOf(holding, [Session]);
  });
  void root.getAsync(Session);
  await vi.advanceTimersByTimeAsync(2000);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('Session → Profile → Session'));
});

test('a disposer that awaits its own disposal, after an earlier await, is named in a warning', async () => {
  const root = rootOf(({ bind }) =>
    bind(Page)
      .toResultOf(holding)
      .onDispose(async () => (await Promise.resolve(), await root.dispose())),
  );
  root.get(Page);
  void root.dispose();
  await vi.advanceTimersByTimeAsync(2000);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('do not await dispose() in a disposer')]]);
});

describe('a load that asks through scope.getAsync', () => {
  const pause = (ms = 1) => new Promise((resolve) => setTimeout(resolve, ms));
  const helper = async (scope) => (await pause(), { avatar: await scope.getAsync(Avatar) });
  function asking(load, deps = []) {
    const root = rootOf(({ bind }) => {
      bind(Page).toAsync(pause);
      bind(Session).toAsync(() => load(root), deps);
      bind(Profile).toResultOf(holding, [Session]);
      bind(Avatar).toResultOf(holding, [Profile]);
    });
    return root;
  }
  const namesTheLoop = [[expect.stringContaining('Session → Avatar → Profile → Session')]];

  describe.each([
    ['itself', Session],
    ['its dependant', Avatar],
  ])('is named when the first request is for %s', (_, id) => {
    test.each([
      ['after an await', async (scope) => (await pause(), await scope.getAsync(Avatar))],
      ['in a then', (scope) => pause().then(() => scope.getAsync(Avatar))],
      ['in a helper', async (scope) => (await pause(), await Promise.all([helper(scope), pause()]))],
      ['in a child scope', async (scope) => (await pause(), await scope.createScope().getAsync(Avatar))],
      ['at once, when its dependencies have loaded', (scope) => scope.getAsync(Avatar), [Page]],
    ])('and it asks %s', async (_how, load, deps = []) => {
      void asking(load, deps).getAsync(id);
      await vi.advanceTimersByTimeAsync(2000);
      expect(warn.mock.calls).toEqual(namesTheLoop);
    });
  });

  test('is named later if no stack trace leads to it', async () => {
    const load = (scope) => new Promise((resolve) => setTimeout(() => resolve(scope.getAsync(Avatar)), 1));
    const root = asking(load);
    void root.getAsync(Session);
    await vi.advanceTimersByTimeAsync(2000);
    void root.getAsync(Avatar);
    expect(warn).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(60_000);
    expect(warn.mock.calls).toEqual(namesTheLoop);
  });

  test('is named in a loop with a load that asks through a deferred', async () => {
    const root = rootOf(({ bind }) => {
      bind(Session).toAsync(async () => (await pause(), await root.getAsync(Profile)));
      bind(Profile).toAsync(async (session) => (await pause(), await session.async()), [deferred(Session)]);
    });
    void root.getAsync(Session);
    await vi.advanceTimersByTimeAsync(2000);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('Session → Profile → Session'));
  });

  test('works, with no warning, if it does not wait', async () => {
    const root = asking(async (scope) => (await Promise.resolve(), { avatar: scope.getAsync(Avatar) }));
    expect(await (await root.getAsync(Session)).avatar).toBe(root.get(Avatar));
    await vi.advanceTimersByTimeAsync(60_000);
    expect(warn).not.toHaveBeenCalled();
  });

  test('is not confused with a slow one whose dependant is asked for from outside', async () => {
    const root = asking(() => pause(5000));
    void root.getAsync(Session);
    await vi.advanceTimersByTimeAsync(100);
    void root.getAsync(Avatar);
    await vi.advanceTimersByTimeAsync(60_000);
    expect(warn).not.toHaveBeenCalled();
  });

  test('leaves no timer once its scope is disposed', async () => {
    const root = asking(helper);
    void rejection(root.getAsync(Session));
    await vi.advanceTimersByTimeAsync(100);
    await root.dispose();
    expect(vi.getTimerCount()).toBe(0);
  });
});

test("a dynamic value that awaits its own dependant through inversify's context is named", async () => {
  const module = new ContainerModule(({ bind }) => {
    bind('session')
      .toDynamicValue(async (context) => (await Promise.resolve(), await context.getAsync('profile')))
      .inSingletonScope();
    bind('profile').toResolvedValue(holding, ['session']);
  });
  void createRootScope({ modules: [module] }).getAsync('session');
  await vi.advanceTimersByTimeAsync(2000);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('session → profile → session')]]);
});
