import { useState } from 'react';
import {
  createBrowserRouter,
  createHashRouter,
  createMemoryRouter,
  Outlet,
  redirect,
  useOutletContext,
  useRouteError,
} from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { defineModule, optional, provide, Scope, token, useService } from 'scopewell';
import { createScopedRouter, fromParam } from 'scopewell/react-router';
import { createTestScope, renderWithServices } from 'scopewell/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { gate } from '../support/time.js';
import {
  ErrorPage,
  forgiveCaughtErrors,
  LinePage,
  Order,
  OrderId,
  OrderPage,
  until,
  withAndWithoutStrictMode,
} from './support.js';

const loadOrder = ({ scope }) => scope.get(Order).id;
const fail = () => Promise.reject(new Error('down'));

withAndWithoutStrictMode((createApp) => {
  test.each([
    ['Component', { Component: OrderPage }],
    ['element', { element: <OrderPage /> }],
    ['ErrorBoundary', { loader: fail, element: 'page', ErrorBoundary: OrderPage }],
    ['errorElement', { loader: fail, element: 'page', errorElement: <OrderPage /> }],
    ['HydrateFallback', { loader: () => gate().promise, HydrateFallback: OrderPage }],
    ['hydrateFallbackElement', { loader: () => gate().promise, hydrateFallbackElement: <OrderPage /> }],
    ['a child of a route with no element', { children: [{ index: true, Component: OrderPage }] }],
  ])('%s gets the scope', async (_, properties) => {
    const app = createApp();
    await app.start([{ path: 'orders/:id', scope: app.orderScope, ...properties }], '/orders/1');
    await app.stage.shows('order 1');
    await until(() => expect(app.mounted()).toEqual(['1']));
  });

  test('index and pathless routes can have scopes', async () => {
    const app = createApp();
    const index = { index: true, scope: app.orderScope, Component: OrderPage };
    const pathless = { scope: app.orderScope, children: ['a', 'b'].map((path) => ({ path, Component: OrderPage })) };
    await app.start([{ path: 'orders/:id', children: [index, pathless] }], '/orders/1');
    await app.stage.shows('order 1');
    await app.go('/orders/1/a');
    await until(() => expect(app.instances.map(({ disposals }) => disposals)).toEqual([1, 0]));
    await app.go('/orders/1/b');
    expect(app.instances).toHaveLength(2);
  });

  test('a route with a scope and no element passes the outlet context on', async () => {
    const app = createApp();
    const children = [
      { path: ':id', scope: app.orderScope, children: [{ index: true, Component: () => useOutletContext() }] },
    ];
    await app.start([{ path: 'orders', element: <Outlet context="from above" />, children }], '/orders/1');
    await app.stage.shows('from above');
  });

  test.each([
    ['elements', (element) => ({ element })],
    ['lazy elements', (element) => ({ lazy: async () => ({ element }) })],
    ['children of routes with no element', (element) => ({ children: [{ index: true, element }] })],
  ])('siblings keep a component that their %s share, whichever has a scope', async (_, showing) => {
    const app = createApp();
    const Shell = ({ name }) => `${useState(name)[0]} then ${name}:${useService(optional(OrderId)) ?? 'none'}`;
    await app.start([
      { path: 'about', ...showing(<Shell name="about" />) },
      { path: 'orders/:id', scope: app.orderScope, ...showing(<Shell name="order" />) },
    ]);
    await app.go('/about', 'about then about:none');
    await app.go('/orders/1', 'about then order:1');
    await app.go('/about', 'about then about:none');
  });

  test('a splat is a parameter, and parameters are decoded', async () => {
    const app = createApp();
    const scope = { modules: [app.order], values: [fromParam(OrderId, '*')] };
    await app.start([{ path: 'files/*', scope, loader: loadOrder, Component: OrderPage }]);
    await app.go('/files/a b/é?q=a b', 'order a b/é');
    await app.go('/files/a%20b/c', 'order a b/c');
    await app.hasLive('a b/c');
    expect(app.instances).toHaveLength(2);
  });

  test('an optional segment that is left out gives undefined, or what parse makes of that', async () => {
    const app = createApp();
    const scope = { modules: [app.order], values: [fromParam(OrderId, 'id', (raw?: string) => raw ?? 'new')] };
    const Raw = () => String(useService(OrderId));
    await app.start([
      { path: 'orders/:id?', scope, Component: OrderPage },
      { path: 'raw/:id?', scope: app.orderScope, Component: Raw },
    ]);
    await app.go('/orders', 'order new');
    await app.go('/orders/1', 'order 1');
    await app.go('/raw', 'undefined');
  });

  test('a parameter is compared as the raw string, and parsed once for each scope', async () => {
    const app = createApp();
    const parse = vi.fn((raw) => [[Number(raw)]]);
    const scope = { modules: [app.order], values: [fromParam(OrderId, 'id', parse)] };
    await app.start([{ path: 'orders/:id', scope, loader: loadOrder, Component: OrderPage }], '/orders/1');
    await app.go('/orders/1?sort=date', 'order 1');
    expect(parse).toHaveBeenCalledOnce();
    await app.go('/orders/01');
    expect(app.instances).toHaveLength(2);
  });

  test.each([
    ['with a loader', { loader: loadOrder }],
    ['without a loader', {}],
    [
      'with a loader only below',
      { children: [{ index: true, loader: loadOrder, element: '', errorElement: 'wrong boundary' }] },
    ],
    ['with middleware', { middleware: [() => {}], loader: loadOrder }],
  ])("what parse throws reaches the route's boundary unchanged, %s", async (_, properties) => {
    const app = createApp();
    const thrown = new RangeError('not a number');
    const parse = (raw) => {
      if (raw === 'x') throw thrown;
      return raw;
    };
    const scope = { modules: [app.order], values: [fromParam(OrderId, 'id', parse)] };
    const ErrorBoundary = () => `${useRouteError() === thrown} in ${useService(optional(OrderId)) ?? 'the root'}`;
    await app.start([{ path: 'orders/:id', scope, Component: OrderPage, ErrorBoundary, ...properties }], '/orders/x');
    await app.stage.shows('true in the root');
    await app.go('/orders/1', 'order 1');
    await app.go('/orders/x', 'true in the root');
    await app.hasLive();
    forgiveCaughtErrors(app);
  });

  test('on a route with a loader, parse can throw a response or a redirect', async () => {
    const app = createApp();
    const parse = (raw) => {
      throw raw === 'old' ? redirect('/') : new Response(null, { status: 404 });
    };
    await app.start([{ path: 'orders/:id', scope: { values: [fromParam(OrderId, 'id', parse)] }, loader: () => null }]);
    await app.go('/orders/x', '[404]');
    await app.go('/orders/old', 'home');
  });

  test('a name serves scoped(name) bindings, and fixed values go beside parameters', async () => {
    const app = createApp();
    const [Label, Prefix] = [token('Label'), token('Prefix')];
    const labels = defineModule('labels', ({ bind }) => {
      bind(Label)
        .toResultOf((prefix, id) => prefix + id, [Prefix, OrderId])
        .scoped('order');
    });
    const scope = { name: 'order', values: [provide(Prefix, '#'), fromParam(OrderId, 'id')] };
    const children = [{ path: ':id', scope, Component: () => useService(Label) }];
    await app.start([{ path: 'orders', scope: { modules: [labels] }, children }], '/orders/1');
    await app.stage.shows('#1');
  });

  test("a <Scope> in a page is a child of the route's scope, and is not seen by a child route's", async () => {
    const app = createApp();
    const Tab = token('Tab');
    const Inner = () => `${useService(Order).id}/${useService(optional(Tab))} `;
    const element = (
      <Scope values={[provide(Tab, 'lines')]}>
        <Inner />
        <Outlet />
      </Scope>
    );
    const children = [{ path: 'lines/:line', scope: app.lineScope, Component: Inner }];
    await app.start([{ path: 'orders/:id', scope: app.orderScope, element, children }], '/orders/1/lines/a');
    await app.stage.shows('1/lines 1/undefined ');
  });

  test.each([
    ['createMemoryRouter', createMemoryRouter, '/'],
    ['createBrowserRouter', createBrowserRouter, '/shop/orders/1'],
    ['createHashRouter', createHashRouter, '/#/shop/orders/1'],
  ])('%s works with a basename', async (_, create, url) => {
    const app = createApp();
    history.replaceState(null, '', url);
    onTestFinished(() => history.replaceState(null, '', '/'));
    const loader = vi.fn(loadOrder);
    const route = { path: 'orders/:id', scope: app.orderScope, loader, shouldRevalidate: () => false };
    const routes = [{ ...route, Component: OrderPage, HydrateFallback: () => null }];
    app.router = createScopedRouter(app.root, routes, create, {
      basename: '/shop',
      initialEntries: ['/shop/orders/1'],
    });
    await app.stage.render(app.ui());
    await app.stage.shows('order 1');
    await app.go('/orders/2', 'order 2');
    await app.go(-1, 'order 1');
    await app.hasLive('1');
    expect(app.instances).toHaveLength(3);
    expect(loader).toHaveBeenCalledTimes(3);
  });

  test('getContext and dataStrategy reach the loaders beside the scope', async () => {
    const app = createApp();
    const context = {};
    const dataStrategy = async ({ matches }) => {
      const due = matches.filter((match) => match.shouldCallHandler());
      const results = due.map(async (match) => [match.route.id, await match.resolve((handler) => handler('extra'))]);
      return Object.fromEntries(await Promise.all(results));
    };
    const loader = (args, extra) => [args.context === context, args.params.id, extra, loadOrder(args)];
    const route = { id: 'order', path: 'orders/:id', scope: app.orderScope, loader, Component: OrderPage };
    await app.start([route], '/orders/1', { getContext: async () => context, dataStrategy });
    await app.stage.shows('order 1');
    expect(app.router.state.loaderData.order).toEqual([true, '1', 'extra', '1']);
    expect(app.instances).toHaveLength(1);
  });

  test('hydrationData stands for a loader, unless the loader says hydrate', async () => {
    const app = createApp();
    const parent = vi.fn(loadOrder);
    const child = Object.assign((args) => `client ${loadOrder(args)}`, { hydrate: true });
    const children = [{ id: 'line', path: 'lines/:line', scope: app.lineScope, loader: child, Component: LinePage }];
    const route = {
      id: 'order',
      path: 'orders/:id',
      scope: app.orderScope,
      loader: parent,
      Component: OrderPage,
      children,
    };
    await app.start([route], '/orders/1/lines/a', {
      hydrationData: { loaderData: { order: 'server', line: 'server' } },
    });
    await app.idle();
    expect(app.router.state.loaderData).toEqual({ order: 'server', line: 'client 1' });
    await app.go('/orders/1/lines/b', 'order 1 line 1.b');
    expect(parent).not.toHaveBeenCalled();
  });

  test('middleware can guard a route with its services', async () => {
    const app = createApp();
    const guard = ({ scope }) => {
      if (scope.get(Order).id === 'secret') throw redirect('/orders/1');
    };
    await app.start([{ path: 'orders/:id', scope: app.orderScope, middleware: [guard], Component: OrderPage }]);
    await app.go('/orders/secret', 'order 1');
    expect(app.instances).toMatchObject([{ disposals: 1 }, { disposals: 0 }]);
  });

  test('one list of routes serves two routers, which share nothing', async () => {
    const app = createApp();
    const route = Object.freeze({ path: '/:id', scope: app.orderScope, loader: loadOrder, Component: OrderPage });
    const create = () => createScopedRouter(app.root, [route], createMemoryRouter, { initialEntries: ['/1'] });
    const routers = [create(), create()];
    await app.hasLive('1', '1');
    routers[0].dispose();
    expect(app.live()).toEqual(['1']);
    routers[1].dispose();
  });

  test('a missing provider is named in the boundary', async () => {
    const app = createApp();
    app.create([{ path: 'orders/:id', scope: app.orderScope, Component: OrderPage }], '/orders/1');
    await app.stage.render(<RouterProvider router={app.router} />);
    await app.stage.shows('[NO_PROVIDER]');
    forgiveCaughtErrors(app);
  });

  test('a parameter that no path has is named in the boundary', async () => {
    const app = createApp();
    await app.start([{ path: 'orders/:key', scope: app.orderScope, loader: loadOrder, ErrorBoundary: ErrorPage }]);
    await app.go('/orders/1', '[INVALID]');
    expect(Object.values(app.router.state.errors)[0].message).toMatch(/"id".*"orders\/:key".*Use one of: key/);
  });
});

test("a test's overrides beat a route's bindings", async () => {
  const order = defineModule('order', ({ bind }) => void bind(Order).toValue({ id: 'real' }));
  const scope = createTestScope({ overrides: [provide(Order, { id: 'fake' })] });
  const routes = [{ path: '/', scope: { modules: [order] }, Component: OrderPage }];
  const router = createScopedRouter(scope, routes, createMemoryRouter);
  expect(renderWithServices(<RouterProvider router={router} />, { scope }).container).toHaveTextContent('order fake');
});
