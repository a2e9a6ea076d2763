import { Navigate, redirect } from 'react-router';
import { useScope } from 'scopewell';
import { expect, test } from 'vitest';
import { inEveryMode } from '../support/stage.js';
import { gate } from '../support/time.js';
import { createApp, ErrorPage, Line, LinePage, Order, OrderPage, post, withAndWithoutStrictMode } from './support.js';

const loadOrder = ({ scope }) => scope.get(Order).serial;

function orderRoute(app, extra?) {
  const children = [
    { path: 'notes', element: ' notes' },
    { path: 'lines/:line', scope: app.lineScope, loader: ({ scope }) => scope.get(Line).serial, Component: LinePage },
  ];
  return {
    id: 'order',
    path: 'orders/:id',
    scope: app.orderScope,
    loader: loadOrder,
    Component: OrderPage,
    children,
    ...extra,
  };
}

inEveryMode((_, mode) => {
  test('a scope is kept across child routes, search changes, submissions and revalidation', async () => {
    const app = createApp(mode);
    await app.start([orderRoute(app, { action: loadOrder })], '/orders/1');
    await app.stage.shows('order 1');
    await app.go('/orders/1/notes', 'order 1 notes');
    await app.go('/orders/1?sort=date', 'order 1');
    await app.go('/orders/1?sort=date#top');
    await app.go('/orders/1', undefined, post);
    await app.stage.run(() => app.router.revalidate());
    await app.go('/orders/1/notes', 'order 1 notes');
    expect(app.instances).toMatchObject([{ id: '1', disposals: 0, mounted: 1 }]);
  });

  test.each([
    ['with', loadOrder],
    ['without', undefined],
  ])(
    'a scope %s a loader is replaced with its parameter, disposed on leaving and fresh on return',
    async (_, loader) => {
      const app = createApp(mode);
      await app.start([orderRoute(app, { loader })]);
      await app.go('/orders/1', 'order 1');
      await app.go('/orders/2', 'order 2');
      await app.hasLive('2');
      await app.go('/', 'home');
      await app.hasLive();
      await app.go(-1, 'order 2');
      await app.go(-1, 'order 1');
      await app.go(1, 'order 2');
      await app.hasLive('2');
      expect(app.instances.map(({ id }) => id)).toEqual(['1', '2', '2', '1', '2']);
      expect(app.mounted()).toEqual(['2']);
    },
  );
});

withAndWithoutStrictMode((createApp) => {
  test('the loader, action, component and error boundary get one scope', async () => {
    const app = createApp();
    const seen = {};
    const note = (who, scope) => void (seen[who] = [...new Set([...(seen[who] ?? []), scope])]);
    await app.start([
      orderRoute(app, {
        loader: ({ scope }) => note('loader', scope),
        action: ({ scope }) => {
          note('action', scope);
          throw new Error('refused');
        },
        Component: () => note('component', useScope()) ?? 'page',
        ErrorBoundary: () => note('boundary', useScope()) ?? 'failed',
      }),
    ]);
    await app.go('/orders/1', 'page');
    await app.go('/orders/1', 'failed', post);
    expect(Object.keys(seen)).toEqual(['loader', 'component', 'action', 'boundary']);
    expect(new Set(Object.values(seen).flat()).size).toBe(1);
    expect(seen.loader[0].get(Order).id).toBe('1');
  });

  test('a route with no scope gets the nearest one above it, or the root', async () => {
    const app = createApp();
    const loader = ({ scope }) => scope;
    await app.start([
      { id: 'about', path: 'about', loader, element: 'about' },
      orderRoute(app, { loader, children: [{ id: 'notes', path: 'notes', loader, element: ' notes' }] }),
    ]);
    await app.go('/about', 'about');
    expect(app.router.state.loaderData.about).toBe(app.root);
    await app.go('/orders/1/notes', 'order 1 notes');
    expect(app.router.state.loaderData.notes).toBe(app.router.state.loaderData.order);
  });

  test("a child's parameter replaces the child's scope, and the parent's replaces both", async () => {
    const app = createApp();
    await app.start([orderRoute(app)], '/orders/1/lines/a');
    await app.go('/orders/1/lines/b', 'order 1 line 1.b');
    await app.hasLive('1', '1.b');
    await app.go('/orders/2/lines/b', 'order 2 line 2.b');
    await app.hasLive('2', '2.b');
    expect(app.instances).toHaveLength(5);
  });

  test('a parameter that the scope does not use leaves it alone', async () => {
    const app = createApp();
    await app.start([orderRoute(app, { path: ':shop/orders/:id' })], '/north/orders/1');
    await app.go('/south/orders/1/notes', 'order 1 notes');
    expect(app.instances).toHaveLength(1);
  });

  test("loaders of parent and child run in parallel and share the parent's scope", async () => {
    const app = createApp();
    const childRan = gate();
    const loader = async ({ scope }) => (await childRan.promise) === scope.get(Order);
    const child = { path: 'lines/:line', scope: app.lineScope, Component: LinePage };
    const children = [{ ...child, loader: ({ scope }) => childRan.resolve(scope.get(Order)) }];
    await app.start([orderRoute(app, { loader, children })]);
    await app.go('/orders/1/lines/a', 'order 1 line 1.a');
    expect(app.router.state.loaderData.order).toBe(true);
  });

  test('an action on another page shares its scope with the loaders and the page that follow', async () => {
    const app = createApp();
    await app.start([orderRoute(app, { action: loadOrder })], '/orders/1');
    await app.go('/orders/2', 'order 2', post);
    expect(app.instances.map(({ id }) => id)).toEqual(['1', '2']);
  });

  test('a superseded load is disposed at once, though its loader never ends', async () => {
    const app = createApp();
    const loader = ({ scope }) => scope.get(Order).id === '1' || gate().promise;
    await app.start([orderRoute(app, { loader })], '/orders/1');
    await app.go('/orders/2');
    expect(app.live()).toEqual(['1', '2']);
    await app.go('/orders/3');
    expect(app.live()).toEqual(['1', '3']);
    await app.go('/orders/1/notes', 'order 1 notes');
    expect(app.live()).toEqual(['1']);
    expect(app.instances.slice(1).map(({ mounts }) => mounts)).toEqual([0, 0]);
  });

  test('a superseded action keeps its services until it has finished', async () => {
    const app = createApp();
    const saved = gate();
    await app.start([orderRoute(app, { action: ({ scope }) => scope.get(Order) && saved.promise })]);
    await app.go('/orders/1', undefined, post);
    await app.go('/orders/2', 'order 2');
    expect(app.live()).toEqual(['1', '2']);
    saved.resolve();
    await app.hasLive('2');
  });

  test('a revalidation during a navigation keeps the scope that is loading', async () => {
    const app = createApp();
    const loaded = gate();
    await app.start([orderRoute(app, { loader: ({ scope }) => scope.get(Order) && loaded.promise })]);
    await app.go('/orders/1');
    await app.stage.run(() => app.router.revalidate());
    loaded.resolve();
    await app.stage.shows('order 1');
    expect(app.instances).toHaveLength(1);
  });

  test.each(['loader', 'action'])('a redirect from the %s leaves nothing behind', async (handler) => {
    const app = createApp();
    const leave = ({ scope }) => (scope.get(Order).id === 'old' ? redirect('/orders/new') : null);
    await app.start([orderRoute(app, { [handler]: leave })]);
    await app.go('/orders/old', 'order new', handler === 'action' ? post : undefined);
    expect(app.instances).toMatchObject([
      { id: 'old', mounts: 0, disposals: 1 },
      { id: 'new', mounted: 1, disposals: 0 },
    ]);
  });

  test('a redirect on the first load leaves nothing behind', async () => {
    const app = createApp();
    await app.start([orderRoute(app, { loader: ({ scope }) => scope.get(Order) && redirect('/') })], '/orders/1');
    await app.stage.shows('home');
    expect(app.instances).toMatchObject([{ mounts: 0, disposals: 1 }]);
  });

  test('a page that is left and sent straight back to gets a fresh scope', async () => {
    const app = createApp();
    await app.start([orderRoute(app), { path: 'bounce', element: <Navigate to="/orders/1/notes" /> }], '/orders/1');
    await app.stage.shows('order 1');
    await app.go('/bounce', 'order 1 notes');
    await app.hasLive('1');
    expect(app.instances[0].disposals).toBe(1);
  });

  test('after a failure, scopes live down to the boundary that shows it, until it is left', async () => {
    const app = createApp();
    const fail = ({ scope }) => Promise.reject(new Error(scope.get(Line).id));
    const children = [{ path: 'lines/:line', scope: app.lineScope, loader: fail, Component: LinePage }];
    await app.start([orderRoute(app, { children, ErrorBoundary: ErrorPage })]);
    await app.go('/orders/1/lines/a', '[1.a]');
    expect(app.live()).toEqual(['1']);
    expect(app.mounted()).toEqual(['1']);
    await app.go('/', 'home');
    await app.hasLive();
  });

  test('a failure that a boundary above shows ends the scope, and each retry opens a new one', async () => {
    const app = createApp();
    const loader = ({ scope }) => (scope.get(Order).serial < 3 ? Promise.reject(new Error('down')) : null);
    await app.start([orderRoute(app, { loader })]);
    await app.go('/orders/1', '[down]');
    expect(app.live()).toEqual([]);
    await app.router.revalidate();
    expect(app.live()).toEqual([]);
    await app.go('/orders/1', 'order 1', { replace: true });
    expect(app.instances.map(({ mounted }) => mounted)).toEqual([0, 0, 1]);
  });

  test('a path that matches nothing ends the scopes', async () => {
    const app = createApp();
    await app.start([orderRoute(app)], '/orders/1');
    await app.go('/nowhere', '[404]');
    await app.hasLive();
  });

  test('a navigation keeps its scope when one that it superseded lands all the same', async () => {
    const app = createApp();
    const loaded = gate();
    await app.start([orderRoute(app, { loader: (args) => loadOrder(args) && loaded.promise })]);
    // React Router does not abort a submission to a route with no action.
    void app.router.navigate('/', post);
    await app.go('/orders/1', '[405]');
    loaded.resolve(null);
    await app.stage.shows('order 1');
    expect(app.instances).toHaveLength(1);
  });

  test('a blocked navigation changes nothing', async () => {
    const app = createApp();
    await app.start([orderRoute(app)], '/orders/1');
    app.router.getBlocker('unsaved', () => true);
    await app.go('/orders/2', 'order 1');
    expect(app.instances).toMatchObject([{ id: '1', disposals: 0 }]);
  });

  test('a new scope gets its loader even if shouldRevalidate says no', async () => {
    const app = createApp();
    const loaded = [];
    const loader = ({ scope }) => loaded.push(scope.get(Order).id);
    await app.start([orderRoute(app, { loader, shouldRevalidate: () => false })], '/orders/1');
    await app.go('/orders/1/notes?sort=date', 'order 1 notes');
    await app.go('/orders/2', 'order 2');
    expect(loaded).toEqual(['1', '2']);
  });

  test("a layout that reads its child's parameter loads again when that changes", async () => {
    const app = createApp();
    const loaded = [];
    const loader = ({ scope }) => loaded.push(scope.get(Order).id);
    await app.start(
      [orderRoute(app, { path: 'orders', loader, children: [{ path: ':id', element: '!' }] })],
      '/orders/1',
    );
    await app.go('/orders/2', 'order 2!');
    expect(loaded).toEqual(['1', '2']);
  });

  test('a scope whose loader a failed action skipped is loaded before its page shows', async () => {
    const app = createApp();
    const loaded = [];
    const loader = ({ scope }) => loaded.push(scope.get(Order).id);
    const action = () => Promise.reject(new Error('refused'));
    await app.start([orderRoute(app, { loader, action, ErrorBoundary: ErrorPage })], '/orders/1');
    await app.go('/orders/2', '[refused]', post);
    await app.go('/orders/2/notes', 'order 2 notes');
    expect(loaded).toEqual(['1', '2']);
  });
});
