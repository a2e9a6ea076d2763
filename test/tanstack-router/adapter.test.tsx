import { createApp, Line, Order, OrderId, until } from './support.js';
import { lazyRouteComponent, Link, notFound, Outlet, redirect, RouterProvider } from '@tanstack/react-router';
import { useEffect, useState } from 'react';
import {
  callback,
  createRootScope,
  defineModule,
  provide,
  provideLive,
  Scope,
  token,
  useScope,
  useService,
} from 'scopewell';
import { connectScopes, openRouteScope, scoped } from 'scopewell/tanstack-router';
import { describe, expect, test } from 'vitest';
import { collectUntil, gate, sleep } from '../support/time.js';

const never = () => gate().promise;
const failure = (message) => () => Promise.reject(new Error(message));

describe.each([false, true])('navigation, StrictMode %s', (strict) => {
  test('a parameter replaces the scope, leaving disposes it, and a return loads a new one', async () => {
    const app = createApp({ strict });
    await app.start([app.orderRoute()], '/orders/1');
    await app.stage.shows('order 1');
    expect(app.mounted()).toEqual(['1']);
    await app.go('/orders/2', 'order 2');
    await app.hasLive('2');
    await app.go('/', 'home');
    await app.hasLive();
    app.router.history.back();
    await app.stage.shows('order 2');
    expect([app.built(), app.loads]).toEqual([
      ['1', '2', '2'],
      ['1', '2', '2'],
    ]);
  });

  test('a scope is kept across child routes, the search and invalidation, and nests as the routes do', async () => {
    const app = createApp({ strict });
    await app.start([app.orderRoute({ children: [app.lineRoute()] })], '/orders/1');
    await app.go('/orders/1/lines/a', 'order 1 line 1.a');
    await app.go({ to: '/orders/1/lines/b', search: { q: 1 } }, 'order 1 line 1.b');
    await app.router.invalidate();
    await app.hasLive('1', '1.b');
    await app.go('/orders/2/lines/b', 'order 2 line 2.b');
    await app.hasLive('2', '2.b');
    expect([app.built(), app.loads]).toEqual([
      ['1', '1.a', '1.b', '2', '2.b'],
      ['1', '1', '2'],
    ]);
  });

  test('onMount waits for the page, which keeps its React state and outlives no service', async () => {
    const app = createApp({ strict });
    const seen = [];
    function Page() {
      const order = useService(Order);
      useEffect(() => () => void seen.push(order.disposals), [order]);
      return `${useState(order.id)[0]} to ${order.id}`;
    }
    await app.start([app.orderRoute({ component: scoped(Page) })], '/orders/1');
    await app.stage.shows('1 to 1');
    const slow = gate();
    app.wait = () => slow.promise;
    await app.go('/orders/2', '1 to 1');
    expect([app.live(), app.mounted()]).toEqual([['1', '2'], ['1']]);
    slow.resolve();
    await app.stage.shows('1 to 2');
    await app.hasLive('2');
    expect(new Set(seen)).toEqual(new Set([0]));
  });

  test('an async service with no loader is built once, under a pending component', async () => {
    const app = createApp({ strict });
    const [Slow, ready] = [token('Slow'), gate()];
    let builds = 0;
    const slow = defineModule('slow', ({ bind }) => void bind(Slow).toAsync(() => (builds++, ready.promise)));
    const beforeLoad = (ctx) => openRouteScope(ctx, { modules: [slow] });
    await app.start([
      { path: 'slow', beforeLoad, pendingComponent: () => '…', component: scoped(() => useService(Slow)) },
    ]);
    await app.go('/slow', '…');
    ready.resolve('ready');
    await app.stage.shows('ready');
    expect(builds).toBe(1);
  });
});

describe('loaders', () => {
  test("a child route with no scope loads again for its parent's new one", async () => {
    const app = createApp();
    const loader = ({ context }) => void (context.scope.get(Order).notes = ' notes');
    const notes = { path: 'notes', loader, component: scoped(() => useService(Order).notes ?? ' none') };
    await app.start([app.orderRoute({ children: [notes] })], '/orders/1/notes');
    await app.go('/orders/1', 'order 1');
    await app.go('/', 'home');
    await app.go('/orders/1', 'order 1');
    await app.go('/orders/1/notes', 'order 1 notes');
  });

  test('a value from the search, with no loaderDeps, gives a new scope whose loaders run', async () => {
    const app = createApp();
    const beforeLoad = (ctx) => app.openOrder(ctx, ctx.search.id);
    await app.start([app.orderRoute({ path: 'order', beforeLoad, children: [app.lineRoute()] })]);
    for (const id of ['x', 'y', 'x']) {
      await app.preload({ to: '/order/lines/a', search: { id: 'z' } });
      await app.go({ to: '/order/lines/a', search: { id } }, `order ${id} line ${id}.a`);
    }
    await until(() => expect(app.live().filter((id) => !id.startsWith('z'))).toEqual(['x', 'x.a']));
  });

  test("so does a value from the router's context", async () => {
    const app = createApp();
    await app.start([app.orderRoute({ beforeLoad: (ctx) => app.openOrder(ctx, ctx.context.user ?? 'ada') })]);
    await app.go('/orders/1', 'order ada');
    app.router.update({ context: { scope: app.root, user: 'bob' } });
    await app.stage.run(() => app.router.load());
    await app.stage.shows('order bob');
    await app.hasLive('bob');
  });

  test('so does a scope that a route opens only at times', async () => {
    const app = createApp();
    const beforeLoad = (ctx) => (ctx.search.edit ? app.openOrder(ctx, 'draft') : undefined);
    const edit = app.orderRoute({ path: 'edit', beforeLoad });
    await app.start([app.orderRoute({ children: [edit] })], '/orders/1/edit');
    await app.stage.shows('order 1order 1');
    await app.go({ to: '/orders/1/edit', search: { edit: true } }, 'order 1order draft');
  });

  test('values that are never equal load once for each navigation', async () => {
    const app = createApp();
    const values = (ctx) => [provide(OrderId, ctx.params.id), provide(token('Callback'), () => {})];
    const beforeLoad = (ctx) => openRouteScope(ctx, { modules: [app.order], values: values(ctx) });
    await app.start([app.orderRoute({ beforeLoad })], '/orders/1');
    await app.go({ to: '/orders/1', search: { q: 1 } }, 'order 1');
    await app.hasLive('1');
    expect(app.loads).toEqual(['1', '1']);
  });

  test("a callback keeps the scope, and is the latest navigation's", async () => {
    const app = createApp();
    const Query = callback('Query');
    const beforeLoad = (ctx) => openRouteScope(ctx, { values: [provide(Query, () => ctx.search.q)] });
    await app.start([{ path: 'find', beforeLoad, component: () => 'find' }]);
    await app.go({ to: '/find', search: { q: 1 } }, 'find');
    const query = app.router.state.matches.at(-1).context.scope.get(Query);
    await app.router.navigate({ to: '/find', search: { q: 2 } });
    await app.preload({ to: '/find', search: { q: 3 } });
    expect(query()).toBe(2);
  });

  test('a scope that was disposed by hand is replaced, and loaded, by the next navigation', async () => {
    const app = createApp();
    await app.start([app.orderRoute()], '/orders/1');
    await app.stage.shows('order 1');
    await app.router.state.matches.at(-1).context.scope.dispose();
    await app.stage.run(() => app.router.invalidate());
    await app.hasLive('1');
    await app.stage.shows('order 1');
  });

  test('a superseded navigation loses its scope at once, and a double click keeps it', async () => {
    const app = createApp();
    const slow = gate();
    app.wait = ({ id }) => (id === '1' ? never() : slow.promise);
    await app.start([app.orderRoute()]);
    for (const id of [1, 2, 2]) await app.go(`/orders/${id}`);
    await app.hasLive('2');
    slow.resolve();
    await app.stage.shows('order 2');
    expect(app.built()).toEqual(['1', '2']);
  });

  test('a navigation does not join a loader whose scope has ended', async () => {
    const app = createApp();
    app.wait = ({ serial }) => serial === 1 && never();
    await app.start([app.orderRoute()]);
    await app.go('/orders/1');
    for (const path of ['/orders/1?again', '/', '/orders/1']) app.router.history.push(path);
    await app.stage.shows('order 1');
    expect(app.loads).toEqual(['1', '1']);
  });

  test('a beforeLoad that goes on after the router has moved on opens nothing', async () => {
    const app = createApp();
    const [slow, opened] = [gate(), []];
    const beforeLoad = (ctx) => slow.promise.then(() => opened.push(app.openOrder(ctx)));
    await app.start([app.orderRoute({ beforeLoad }), { path: 'about', component: () => 'about' }]);
    await app.go('/orders/1');
    await app.go('/about', 'about');
    slow.resolve();
    await sleep();
    expect(opened).toEqual([]);
  });

  test("an error component has the route's scope, which invalidate() loads again", async () => {
    const app = createApp();
    app.wait = failure('down');
    const errorComponent = scoped(({ error }) => `${useService(Order).id} is ${error.message}`);
    await app.start([app.orderRoute({ errorComponent })]);
    await app.go('/orders/1', '1 is down');
    app.wait = () => {};
    await app.stage.run(() => app.router.invalidate());
    await app.stage.shows('order 1');
    expect(app.built()).toEqual(['1']);
  });

  test.each([
    ['a redirect', () => redirect({ to: '/login' }), 'login'],
    ['a not-found', notFound, '[not found]'],
    ['any other error as a failure', () => new Error('down'), '[CONSTRUCTION]'],
  ])('the router gets %s from a toAsync', async (_, thrown, text) => {
    const app = createApp();
    const Session = token('Session');
    const session = defineModule('session', ({ bind }) => {
      bind(Session).toAsync(() => Promise.reject(thrown()), [Order]);
    });
    const beforeLoad = (ctx) => openRouteScope(ctx, { modules: [app.order, session], values: [provide(OrderId, '1')] });
    const loader = ({ context }) => context.scope.getAsync(Session);
    await app.start([app.orderRoute({ beforeLoad, loader }), { path: 'login', component: () => 'login' }]);
    await app.go('/orders/1', text);
    await app.go('/', 'home');
    await app.hasLive();
    expect(app.built()).toEqual(['1']);
  });

  test('a not-found from a toAsync that only the page asks for reaches the router too', async () => {
    const app = createApp();
    const lost = defineModule('lost', ({ bind }) => void bind(Order).toAsync(() => Promise.reject(notFound())));
    const beforeLoad = (ctx) => openRouteScope(ctx, { modules: [lost] });
    await app.start([app.orderRoute({ beforeLoad, loader: undefined, notFoundComponent: () => 'no such order' })]);
    await app.go('/orders/1', 'no such order');
  });

  test('a guard that throws after it has opened the scope leaves nothing behind', async () => {
    const app = createApp();
    const beforeLoad = (ctx) => {
      app.openOrder(ctx).scope.get(Order);
      throw new Error('refused');
    };
    await app.start([app.orderRoute({ beforeLoad })]);
    await app.go('/orders/1', '[refused]');
    await app.hasLive();
    expect(app.built()).toEqual(['1']);
  });
});

describe('preloads', () => {
  test('a hover loads and mounts nothing, and the click uses that scope', async () => {
    const app = createApp();
    const list = { path: 'list', component: () => <Link to="/orders/1">open</Link> };
    await app.start([app.orderRoute(), list], '/list', { defaultPreload: 'intent', defaultPreloadDelay: 0 });
    await app.stage.shows('open');
    app.stage.element.querySelector('a').dispatchEvent(new MouseEvent('mouseover', { bubbles: true }));
    await until(() => expect(app.instances).toMatchObject([{ isLoaded: true, mounts: 0 }]));
    app.stage.element.querySelector('a').click();
    await app.stage.shows('order 1');
    expect([app.built(), app.loads, app.mounted()]).toEqual([['1'], ['1'], ['1']]);
    await app.go('/', 'home');
    await app.hasLive();
  });

  test('a click during the preload joins it', async () => {
    const app = createApp();
    const slow = gate();
    app.wait = () => slow.promise;
    await app.start([app.orderRoute()]);
    void app.preload('/orders/1');
    await app.hasLive('1');
    await app.go('/orders/1');
    slow.resolve();
    await app.stage.shows('order 1');
    expect([app.built(), app.loads]).toEqual([['1'], ['1']]);
  });

  test.each([
    ["the router's time", {}, { defaultPreloadGcTime: 30 }],
    ["the route's time", { preloadGcTime: 30 }, {}],
  ])('an unused one expires after %s, and a click then loads a new scope', async (_, route, options) => {
    const app = createApp();
    await app.start([app.orderRoute(route)], '/', options);
    await app.preload('/orders/1');
    expect(app.live()).toEqual(['1']);
    await app.hasLive();
    await app.go('/orders/1', 'order 1');
    expect(app.loads).toEqual(['1', '1']);
  });

  test('it outlasts other navigations, and once used it does not expire', async () => {
    const app = createApp();
    await app.start([app.orderRoute()], '/', { defaultPreloadGcTime: Infinity });
    await app.preload('/orders/1');
    await app.go('/orders/2', 'order 2');
    app.router.update({ context: { scope: app.root }, defaultPreloadGcTime: 1000 });
    await app.go('/orders/1', 'order 1');
    app.router.update({ context: { scope: app.root }, defaultPreloadGcTime: 1 });
    await app.preload('/orders/1');
    await sleep(20);
    expect([app.built(), app.live()]).toEqual([['1', '2'], ['1']]);
  });

  test("one below the page's scope goes with the page", async () => {
    const app = createApp();
    await app.start([app.orderRoute({ children: [app.lineRoute()] })], '/orders/1');
    await app.preload('/orders/1/lines/a');
    expect([app.live(), app.mounted()]).toEqual([['1', '1.a'], ['1']]);
    await app.go('/', 'home');
    await app.hasLive();
  });

  test.each([
    ['fails', failure('down')],
    ['redirects', () => Promise.reject(redirect({ to: '/' }))],
    ['finds nothing', () => Promise.reject(notFound())],
  ])('one that %s keeps no scope, below it either', async (_, wait) => {
    const app = createApp();
    app.wait = wait;
    await app.start([app.orderRoute({ children: [app.lineRoute()] })]);
    await app.preload('/orders/1/lines/a');
    expect([app.built(), app.live()]).toEqual([['1', '1.a'], []]);
    app.wait = () => {};
    await app.go('/orders/1/lines/a', 'order 1 line 1.a');
  });

  test('a scope that has expired can be garbage collected', async () => {
    const app = createApp();
    const scopes = [];
    const loader = ({ context }) => void scopes.push(new WeakRef(context.scope));
    await app.start([app.orderRoute({ loader })], '/', { defaultPreloadGcTime: 1 });
    await app.preload('/orders/1').then(() => {});
    expect(await collectUntil(() => !scopes[0].deref())).toBe(true);
  });
});

describe('scoped', () => {
  test("it needs no provider, and a route with no scope gets the root's", async () => {
    const app = createApp();
    const about = { path: 'about', component: scoped(() => String(useScope() === app.root)) };
    connectScopes(app.create([app.orderRoute({ children: [app.lineRoute()] }), about], '/orders/1/lines/a'));
    await app.stage.render(<RouterProvider router={app.router} />);
    await app.stage.shows('order 1 line 1.a');
    await app.go('/about', 'true');
  });

  test("the root route can have a scope, and a page's <Scope> is a child of the route's", async () => {
    const app = createApp();
    const Tab = token('Tab');
    const Inner = () => `${useService(Line).id} ${useService(Tab)}`;
    const component = scoped(() => (
      <Scope values={[provide(Tab, 'tab')]}>
        <Inner />
      </Scope>
    ));
    const rootRoute = { beforeLoad: (ctx) => app.openOrder(ctx, 'top'), component: scoped(() => <Outlet />) };
    await app.start([app.lineRoute({ component })], '/lines/a', { rootRoute });
    await app.stage.shows('top.a tab');
    await app.go('/', 'home');
    await app.hasLive('top');
  });

  test('a lazy component is loaded by a preload', async () => {
    const app = createApp();
    let imports = 0;
    const Page = () => `lazy ${useService(Order).id}`;
    const lazy = lazyRouteComponent(async () => (imports++, { default: Page }));
    await app.start([app.orderRoute({ component: scoped(lazy) })]);
    await app.preload('/orders/1');
    expect(imports).toBe(1);
    await app.go('/orders/1', 'lazy 1');
  });

  test('one route tree serves two routers, which share nothing', async () => {
    const app = createApp();
    await app.start([app.orderRoute()], '/orders/1');
    const first = app.router;
    await using other = createRootScope();
    connectScopes(app.create([], '/orders/1', { routeTree: first.routeTree, context: { scope: other } }));
    await app.router.load();
    expect(app.live()).toEqual(['1', '1']);
    await app.router.navigate({ to: '/' });
    await app.router.load();
    expect(app.instances.map(({ disposals }) => disposals)).toEqual([0, 1]);
  });
});

describe('bad input', () => {
  const defaultErrorComponent = ({ error }) => `${error.code}: ${error.message}`;

  test('a missing connectScopes is named', async () => {
    const app = createApp();
    app.create([app.orderRoute()], '/orders/1', { defaultErrorComponent });
    await app.stage.render(app.ui());
    await until(() => expect(app.stage.text()).toMatch(/^INVALID.*"\/orders\/\$id".*Add connectScopes\(router\)/));
  });

  test.each([undefined, { scope: {} }])('so is a root scope that is missing from the context %j', (context) => {
    const app = createApp();
    expect(() => connectScopes(app.create([], '/', { context }))).toThrow(/Add context: { scope: createRootScope/);
  });

  test('a router with the loading code of an older version is told which one is needed', () => {
    const older = Object.assign(createApp().create([]), { cancelMatches() {} });
    expect(() => connectScopes(older)).toThrow('needs @tanstack/react-router 1.171 or later');
  });

  test('connectScopes needs a router, and may be called twice; scoped needs a component', async () => {
    const app = createApp();
    expect(() => connectScopes(app.root)).toThrow(/needs a router from createRouter/);
    for (const wrong of [undefined, <p key="element" />]) expect(() => scoped(wrong)).toThrow(/needs a component/);
    await app.start([app.orderRoute()], '/orders/1');
    connectScopes(app.router);
    await app.go({ to: '/orders/1', search: { q: 1 } }, 'order 1');
    expect(app.built()).toEqual(['1']);
  });

  test.each([
    ['part of the argument', { beforeLoad: ({ context }) => openRouteScope({ context }) }, /whole argument/],
    ['a call from context', { context: (ctx) => openRouteScope(ctx) }, /argument of beforeLoad/],
    ['a call from a loader', { loader: (ctx) => openRouteScope(ctx) }, /argument of beforeLoad/],
    ['no module', { beforeLoad: (ctx) => openRouteScope(ctx, { modules: [undefined] }) }, /circular import/],
    ['a bare value', { beforeLoad: (ctx) => openRouteScope(ctx, { values: ['1'] }) }, /provide/],
    ['a live value', { beforeLoad: (ctx) => openRouteScope(ctx, { values: [provideLive(OrderId, 1)] }) }, /<Scope>/],
  ])('%s is named', async (_, options, message) => {
    const app = createApp();
    await app.start([{ path: 'wrong', ...options }], '/wrong', { defaultErrorComponent });
    await until(() => expect(app.stage.text()).toMatch(/^INVALID/));
    expect(app.stage.text()).toMatch(message);
  });
});
