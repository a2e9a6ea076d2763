import { expect, test, vi } from 'vitest';
import { gate } from '../support/time.js';
import {
  ErrorPage,
  forgiveCaughtErrors,
  Line,
  LinePage,
  Order,
  OrderPage,
  post,
  withAndWithoutStrictMode,
} from './support.js';

/** The two forms of `lazy`, for properties that arrive with `chunk`. */
const forms = {
  function: (chunk, properties) => () => chunk.then(() => properties),
  object: (chunk, properties) =>
    Object.fromEntries(Object.entries(properties).map(([key, value]) => [key, () => chunk.then(() => value)])),
};

const loadLine = ({ scope }) => scope.get(Line).id;

withAndWithoutStrictMode((createApp) => {
  const lineRoute = (app, loader) => ({ path: 'lines/:line', scope: app.lineScope, loader, Component: LinePage });

  for (const [form, lazyOf] of Object.entries(forms)) {
    test(`a lazy ${form} supplies the scope, and loaders at and below it wait`, async () => {
      const app = createApp();
      const chunk = gate();
      const loader = vi.fn(({ scope }) => scope.get(Order).id);
      const lazy = lazyOf(chunk.promise, { scope: app.orderScope, Component: OrderPage });
      const below = vi.fn(loadLine);
      await app.start([{ path: 'orders/:id', loader, lazy, children: [lineRoute(app, below)] }], '/orders/1/lines/a');
      await app.stage.shows('starting');
      expect([...loader.mock.calls, ...below.mock.calls]).toEqual([]);
      chunk.resolve();
      await app.stage.shows('order 1 line 1.a');
      expect(app.instances.map(({ id }) => id)).toEqual(['1', '1.a']);
      await app.go('/orders/2/lines/a', 'order 2 line 2.a');
      await app.hasLive('2', '2.a');
    });

    test(`the loader, action and boundary from a lazy ${form} get the scope`, async () => {
      const app = createApp();
      const lazy = lazyOf(Promise.resolve(), {
        scope: app.orderScope,
        loader: ({ scope }) => scope.get(Order).id,
        action: ({ scope }) => Promise.reject(new Error(scope.get(Order).id)),
        element: <OrderPage />,
        ErrorBoundary: () => [<OrderPage key="page" />, <ErrorPage key="error" />],
      });
      await app.start([{ id: 'order', path: 'orders/:id', lazy }]);
      await app.go('/orders/1', 'order 1');
      expect(app.router.state.loaderData.order).toBe('1');
      await app.go('/orders/1', 'order 1[1]', post);
      expect(app.instances).toHaveLength(1);
    });

    test(`a lazy ${form} may supply nothing but the scope`, async () => {
      const app = createApp();
      const lazy = lazyOf(Promise.resolve(), { scope: app.orderScope });
      await app.start([{ path: 'orders/:id', lazy, children: [{ index: true, Component: OrderPage }] }]);
      await app.go('/orders/1', 'order 1');
    });

    test(`a static scope does not wait for a lazy ${form}`, async () => {
      const app = createApp();
      const chunk = gate();
      const lazy = lazyOf(chunk.promise, { Component: OrderPage });
      await app.start([{ path: 'orders/:id', scope: app.orderScope, lazy, children: [lineRoute(app, loadLine)] }]);
      await app.go('/orders/1/lines/a');
      await app.hasLive('1', '1.a');
      chunk.resolve();
      await app.stage.shows('order 1 line 1.a');
    });

    test(`a navigation that is superseded while a lazy ${form} loads builds nothing`, async () => {
      const app = createApp();
      const chunk = gate();
      const lazy = lazyOf(chunk.promise, { scope: app.orderScope, Component: OrderPage });
      await app.start([{ path: 'orders/:id', lazy, children: [lineRoute(app, loadLine)] }]);
      await app.go('/orders/1/lines/a');
      await app.go('/orders/2/lines/b');
      chunk.resolve();
      await app.stage.shows('order 2 line 2.b');
      expect(app.instances.map(({ id }) => id)).toEqual(['2', '2.b']);
    });

    test(`a fetcher loads the scope of a lazy ${form} above its route`, async () => {
      const app = createApp();
      const lazy = lazyOf(Promise.resolve(), { scope: app.orderScope });
      await app.start([{ path: 'orders/:id', lazy, children: [lineRoute(app, loadLine)] }]);
      await app.router.fetch('peek', 'layout', '/orders/1/lines/a');
      expect(app.instances).toMatchObject([
        { id: '1', disposals: 1 },
        { id: '1.a', disposals: 1 },
      ]);
    });

    test(`a lazy ${form} that fails reaches a boundary, and no loader below runs without its scope`, async () => {
      const app = createApp();
      const chunk = gate();
      const below = vi.fn();
      const lazy = lazyOf(chunk.promise, { scope: app.orderScope });
      await app.start([{ path: 'orders/:id', lazy, children: [lineRoute(app, below)] }]);
      await app.go('/orders/1/lines/a');
      chunk.reject(new Error('offline'));
      await app.stage.shows('[offline]');
      expect(below).not.toHaveBeenCalled();
    });

    test(`a malformed scope from a lazy ${form} reaches a boundary`, async () => {
      const app = createApp();
      const lazy = lazyOf(Promise.resolve(), { scope: app.order });
      await app.start([{ path: 'orders/:id', lazy, Component: OrderPage }]);
      await app.go('/orders/1', '[INVALID]');
      forgiveCaughtErrors(app);
    });
  }

  test('a lazy function is called once, and need not supply a scope', async () => {
    const app = createApp();
    const lazy = vi.fn(async () => ({ element: ' notes', loader: ({ scope }) => scope.get(Order).id }));
    const children = [{ id: 'notes', path: 'notes', lazy }];
    await app.start([{ path: 'orders/:id', scope: app.orderScope, Component: OrderPage, children }]);
    await app.go('/orders/1/notes', 'order 1 notes');
    await app.go('/orders/2/notes', 'order 2 notes');
    expect(app.router.state.loaderData.notes).toBe('2');
    expect(lazy).toHaveBeenCalledOnce();
  });

  test('routes from patchRoutesOnNavigation nest in the scope of their parent', async () => {
    const app = createApp();
    const patchRoutesOnNavigation = ({ patch }) => {
      patch('layout', [{ id: 'order', path: 'orders/:id', scope: app.orderScope, Component: OrderPage }]);
      patch('order', [lineRoute(app, loadLine)]);
    };
    await app.start([], '/orders/1/lines/a', { patchRoutesOnNavigation });
    await app.stage.shows('order 1 line 1.a');
    await app.go('/orders/1/lines/b', 'order 1 line 1.b');
    await app.hasLive('1', '1.b');
    expect(app.instances).toHaveLength(3);
  });

  test('router.patchRoutes takes routes with scopes', async () => {
    const app = createApp();
    await app.start([]);
    app.router.patchRoutes(null, [{ path: '/orders/:id', scope: app.orderScope, Component: OrderPage }]);
    await app.go('/orders/1', 'order 1');
    await app.go('/', 'home');
    await app.hasLive();
  });

  test("a parameter of a child that is patched in is undefined at the parent's URL", async () => {
    const parent = (app) => ({ id: 'orders', path: 'orders', scope: app.orderScope, Component: OrderPage });
    const child = { path: ':id', element: '!' };
    const app = createApp();
    await app.start([parent(app)], '/orders', { patchRoutesOnNavigation: ({ patch }) => patch('orders', [child]) });
    await app.stage.shows('order ');
    await app.go('/orders/1', 'order 1!');
  });

  test('so is one of a child from router.patchRoutes', async () => {
    const app = createApp();
    await app.start([{ id: 'orders', path: 'orders', scope: app.orderScope, Component: OrderPage }]);
    app.router.patchRoutes('orders', [{ path: 'open', children: [{ path: ':id', element: '!' }] }]);
    await app.go('/orders', 'order ');
    await app.go('/orders/open/1', 'order 1!');
  });
});
