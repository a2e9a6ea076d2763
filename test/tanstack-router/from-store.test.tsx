import { createApp, Order, OrderId, until } from './support.js';
import { createLazyRoute, notFound, Outlet, redirect, useLoaderData } from '@tanstack/react-router';
import { useLayoutEffect, useSyncExternalStore } from 'react';
import { defineModule, provide, token, useService, ViewModel } from 'scopewell';
import { fromStore, openRouteScope, scoped, verifyRoutes } from 'scopewell/tanstack-router';
import { describe, expect, test } from 'vitest';
import { gate } from '../support/time.js';

class AuthStore extends ViewModel {
  set = (changes) => this.setState(changes);
}
const Auth = token('Auth');
const Data = () => ` ${useLoaderData({ strict: false })}`;

/** A header with the store's user, above a session whose `Order` is that user's. It keeps all that has shown. */
async function createSite({ path = '/list', session, select = ({ user }) => user, mode, router } = {}) {
  const app = createApp(mode);
  const auth = new AuthStore({ user: 'ada' });
  const site = { app, auth, requests: [], shown: new Set(), wait: async (_request) => {} };
  const loaderOf = (name) =>
    async function loader({ context }) {
      const request = `${name} of ${context.scope.get(Order).id}`;
      site.requests.push(`${request} as ${auth.state.user}`);
      await site.wait(request);
      return request;
    };
  function Header() {
    const user = useSyncExternalStore(
      (listener) => auth.subscribe(listener),
      () => auth.state.user,
    );
    useLayoutEffect(() => void site.shown.add(app.stage.text()));
    return (
      <>
        {user}:<Outlet />
      </>
    );
  }
  const Team = () => (
    <>
      <Data />
      <Outlet />
    </>
  );
  site.open = (ctx) =>
    openRouteScope(ctx, { modules: [app.order], values: [fromStore(OrderId, Auth, (state) => select(state, ctx))] });
  const children = [
    { path: 'list', loader: loaderOf('list'), component: Data },
    { path: 'mail', beforeLoad: () => site.wait('guard'), loader: loaderOf('mail'), component: Data },
    { path: 'me', component: scoped(() => ` I am ${useService(Order).id}`) },
    {
      path: 'team',
      loader: loaderOf('team'),
      component: Team,
      children: [{ path: 'boss', loader: loaderOf('boss'), component: Data }],
    },
  ];
  const rootRoute = { beforeLoad: (ctx) => openRouteScope(ctx, { values: [provide(Auth, auth)] }), component: Header };
  const routes = [
    { id: 'session', beforeLoad: site.open, children, ...session?.(site) },
    { path: 'login', component: () => ' login' },
  ];
  await app.start(routes, path, { rootRoute, ...router });
  site.switchTo = (user) => app.stage.run(() => auth.set({ user }));
  site.mixed = () => [...site.shown, ...site.requests].filter((text) => /ada/.test(text) && /bob/.test(text));
  return site;
}

describe.each([false, true])('StrictMode %s', (strict) => {
  test("a change takes the page down, ends the old scope, and loads the new user's data", async () => {
    const site = await createSite({ mode: { strict } });
    await site.app.stage.shows('ada: list of ada');
    const slow = gate();
    site.wait = () => slow.promise;
    await site.switchTo('bob');
    await site.app.stage.shows('bob:');
    await site.app.hasLive('bob');
    slow.resolve();
    await site.app.stage.shows('bob: list of bob');
    expect([site.requests, site.mixed()]).toEqual([['list of ada as ada', 'list of bob as bob'], []]);
  });

  test('a page with no loader follows too, and a change of something else keeps the scope', async () => {
    const site = await createSite({ path: '/me', mode: { strict } });
    await site.app.stage.shows('ada: I am ada');
    site.auth.set({ token: 2 });
    await site.app.go('/list', 'ada: list of ada');
    await site.app.go('/me', 'ada: I am ada');
    await site.switchTo('bob');
    await site.app.stage.shows('bob: I am bob');
    expect([site.app.built(), site.mixed()]).toEqual([['ada', 'bob'], []]);
  });
});

test("the old user's cached and preloaded data is never shown", async () => {
  const site = await createSite();
  await site.app.stage.shows('ada: list of ada');
  await site.app.go('/me', 'ada: I am ada');
  await site.app.preload('/mail');
  await site.switchTo('bob');
  await site.app.go('/mail', 'bob: mail of bob');
  await site.app.go('/list', 'bob: list of bob');
  await site.app.hasLive('bob');
});

test.each(['its own', 'a lazy'])('a route with %s component that is not scoped is taken down too', async (kind) => {
  const component = () => (
    <>
      <Data />
      <Outlet />
    </>
  );
  const own = kind === 'its own' ? { component } : { lazy: async () => createLazyRoute('/session')({ component }) };
  const site = await createSite({ session: () => ({ loader: ({ context }) => context.scope.get(OrderId), ...own }) });
  await site.app.stage.shows('ada: ada list of ada');
  await site.switchTo('bob');
  await site.app.stage.shows('bob: bob list of bob');
  expect(site.mixed()).toEqual([]);
});

test.each([
  ['errorComponent', () => new Error('suspended')],
  ['notFoundComponent', notFound],
])("a route's %s is taken down too", async (key, makeError) => {
  const slow = gate();
  function loader({ context }) {
    if (context.scope.get(OrderId) === 'ada') throw makeError();
    return slow.promise;
  }
  const site = await createSite({ session: () => ({ loader, [key]: () => ' not for ada' }) });
  await site.app.stage.shows('ada: not for ada');
  await site.switchTo('bob');
  await site.app.stage.shows('bob:');
  slow.resolve();
  await site.app.stage.shows('bob: list of bob');
  expect(site.mixed()).toEqual([]);
  site.app.stage.logged.length = 0;
});

test('a preload from outside the session ends, and the page is left alone', async () => {
  const site = await createSite({ path: '/login' });
  await site.app.stage.shows('ada: login');
  await site.app.preload('/list');
  await site.switchTo('bob');
  expect([site.app.live(), site.app.router.state.status]).toEqual([[], 'idle']);
  await site.app.go('/list', 'bob: list of bob');
});

test.each([0, 1, 2, 3])(
  'no loader starts in the old scope, %i microtasks after a guard has changed the user',
  async (ticks) => {
    const site = await createSite();
    await site.app.stage.shows('ada: list of ada');
    site.wait = async (request) => {
      if (request !== 'guard') return;
      let later = Promise.resolve();
      for (let tick = 0; tick < ticks; tick++) later = later.then(() => {});
      void later.then(() => site.auth.set({ user: 'bob' }));
    };
    await site.app.go('/mail', 'bob: mail of bob');
    expect(site.mixed()).toEqual([]);
  },
);

test('a change during a load starts it again, and a change back gives a new scope', async () => {
  const site = await createSite();
  await site.app.stage.shows('ada: list of ada');
  site.wait = (request) => request === 'list of bob' && gate().promise;
  await site.switchTo('bob');
  await site.app.hasLive('bob');
  await site.switchTo('ada');
  await site.app.stage.shows('ada: list of ada');
  await site.app.hasLive('ada');
  expect(site.app.built()).toEqual(['ada', 'bob', 'ada']);
});

test("a layout does not fall back on the old user's data when its loader fails after its child's", async () => {
  const site = await createSite({ path: '/team/boss' });
  await site.app.stage.shows('ada: team of ada boss of ada');
  site.wait = async (request) => {
    if (request.startsWith('team')) await new Promise((resolve) => setTimeout(resolve));
    throw new Error('down');
  };
  await site.switchTo('bob');
  await site.app.stage.shows('bob:[down]');
});

function signedIn({ user }) {
  if (!user) throw redirect({ to: '/login' });
  return user;
}

test('a redirect from select signs out', async () => {
  const site = await createSite({ select: signedIn });
  await site.app.stage.shows('ada: list of ada');
  await site.switchTo('');
  await site.app.stage.shows(': login');
  await site.app.hasLive();
});

function refuseBob(user) {
  if (user === 'bob') throw new Error('refused');
  return user;
}

const guarded = (site) => ({
  beforeLoad(ctx) {
    const context = site.open(ctx);
    refuseBob(context.scope.get(OrderId));
    return context;
  },
});

test.each([
  ['select', { select: ({ user }) => refuseBob(user) }],
  ['a guard after the scope', { session: guarded }],
])('an error from %s goes when the user changes', async (_, options) => {
  const site = await createSite(options);
  await site.app.stage.shows('ada: list of ada');
  await site.switchTo('bob');
  await site.app.stage.shows('bob:[refused]');
  await site.app.hasLive();
  await site.switchTo('cy');
  await site.app.stage.shows('cy: list of cy');
});

test('an app that also invalidates the router itself gets one new scope', async () => {
  const site = await createSite({
    path: '/login',
    router: { defaultPendingComponent: () => ' …', defaultPendingMinMs: 0 },
  });
  site.auth.subscribe(() => void site.app.router.invalidate());
  await site.app.go('/list', 'ada: list of ada');
  await site.switchTo('bob');
  await site.app.stage.shows('bob: list of bob');
  expect([site.app.built(), site.mixed()]).toEqual([['ada', 'bob'], []]);
});

test('a select that reads the URL follows it', async () => {
  const site = await createSite({ select: ({ user }, { search }) => search.as ?? user });
  await site.app.stage.shows('ada: list of ada');
  await site.app.go({ to: '/list', search: { as: 'cy' } }, 'ada: list of cy');
  await until(() => expect(site.app.live()).toEqual(['cy']));
});

test('a kept scope follows the select of the latest navigation', async () => {
  const site = await createSite({ select: (state, { search }) => state[search.field ?? 'user'] });
  await site.app.stage.shows('ada: list of ada');
  site.auth.set({ deputy: 'ada' });
  await site.app.router.navigate({ to: '/list', search: { field: 'deputy' } });
  await site.app.preload('/list');
  await site.app.stage.run(() => site.auth.set({ deputy: 'cy' }));
  await site.app.stage.shows('ada: list of cy');
  expect(site.app.built()).toEqual(['ada', 'cy']);
});

test('verifyRoutes counts the value as provided, and asks for its store above', async () => {
  const app = createApp();
  const values = [fromStore(OrderId, Auth, ({ user }) => user)];
  const { routeTree } = app.create([
    { path: 'a', beforeLoad: (ctx) => openRouteScope(ctx, { modules: [app.order], values }) },
  ]);
  const auth = defineModule('auth', ({ bind }) => void bind(Auth).to(AuthStore));
  expect(await verifyRoutes({ modules: [auth] }, routeTree)).toEqual([]);
  expect(await verifyRoutes({}, routeTree)).toMatchObject([
    { code: 'MISSING', message: expect.stringContaining('Auth') },
  ]);
});
