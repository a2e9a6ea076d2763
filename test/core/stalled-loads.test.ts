import { ContainerModule } from 'inversify';
import { chooser, createRootScope, deferred, factory, strategy } from 'scopewell/core';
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

const pause = (ms = 1) => new Promise((resolve) => setTimeout(resolve, ms));

/** The services that each warning has named as loading, in the order of the alphabet. */
async function namedAfter(milliseconds) {
  await vi.advanceTimersByTimeAsync(milliseconds);
  return warn.mock.calls.map(([message]) => /still loading after 5 s: (.*?)\./.exec(message)[1].split(', ').sort());
}

function looping(load) {
  const root = rootOf(({ bind }) => {
    bind(Session).toAsync((avatar) => load(avatar, root), [deferred(Avatar)]);
    bind(Profile).toResultOf(holding, [Session]);
    bind(Avatar).toResultOf(holding, [Profile]);
  });
  return root;
}

describe.each([
  ['itself', Session],
  ['its dependant', Avatar],
])('a load that awaits its own dependant gets one warning after 5 s, when the request is for %s', (_, id) => {
  test.each([
    ['a deferred', async (avatar) => (await pause(), await avatar.async())],
    ['getAsync', async (_avatar, scope) => (await pause(), await scope.getAsync(Avatar))],
    ['a child scope', (_avatar, scope) => pause().then(() => scope.createScope().getAsync(Avatar))],
  ])('and it asks through %s', async (_how, load) => {
    void looping(load).getAsync(id);
    expect(await namedAfter(4999)).toEqual([]);
    expect(await namedAfter(1)).toEqual([['Avatar', 'Profile', 'Session']]);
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
  expect(await namedAfter(5000)).toEqual([['profile', 'session']]);
});

test('a load that asks for its dependant without waiting works, and leaves no timer', async () => {
  const root = looping(async (avatar) => (await Promise.resolve(), { avatar: avatar.async() }));
  const session = await root.getAsync(Session);
  expect(await session.avatar).toBe(root.get(Avatar));
  expect(vi.getTimerCount()).toBe(0);
});

test('a load that has failed, or whose scope has gone, gets no warning', async () => {
  const root = rootOf(({ bind }) => bind(Session).toAsync(() => pause(4000).then(() => JSON.parse(''))));
  const page = childOf(root, stalling);
  void Promise.all([root.getAsync(Session), page.getAsync(Stalled)].map(rejection));
  await page.dispose();
  expect(await namedAfter(60_000)).toEqual([]);
});

test('a later wait gets a warning of its own', async () => {
  const root = rootOf(stalling);
  void root.getAsync(Stalled);
  await namedAfter(5000);
  void root.get(chooser(Viewer)).async('any');
  expect(await namedAfter(5000)).toEqual([['Stalled'], ['Viewer']]);
});

test('the warning names what has not mounted', async () => {
  const root = rootOf(({ bind }) => bind(Session).toResultOf(() => ({ onMount() {} })));
  void childOf(root, ({ bind }) => bind(Stalled).toAsync(never, [Session])).getAsync(Stalled);
  await vi.runAllTimersAsync();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/5 s: Stalled\..* Not mounted: Session\..*fallback/)]]);
});

test('its timer does not keep Node running', () => {
  vi.useRealTimers();
  const schedule = vi.spyOn(globalThis, 'setTimeout');
  const root = rootOf(stalling);
  void rejection(root.getAsync(Stalled));
  expect(schedule.mock.results.map(({ value }) => value.hasRef())).toEqual([false]);
  return root.dispose();
});

test('a disposer that awaits its own disposal, after an earlier await, is named in a warning', async () => {
  const root = rootOf(({ bind }) =>
    bind(Page)
      .toResultOf(holding)
      .onDispose(async () => (await Promise.resolve(), await root.dispose())),
  );
  root.get(Page);
  void root.dispose();
  await vi.advanceTimersByTimeAsync(5000);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('do not await dispose() in a disposer')]]);
});
