import { Suspense, useEffect, useLayoutEffect, useState } from 'react';
import { createMemoryRouter, Outlet, useParams } from 'react-router';
import { abortSignal, defineModule, provide, Scope, token, useService } from 'scopewell';
import { createScopedRouter } from 'scopewell/react-router';
import { expect, test, vi } from 'vitest';
import { collectUntil, gate } from '../support/time.js';
import {
  ErrorPage,
  forgiveCaughtErrors,
  Order,
  OrderId,
  OrderPage,
  until,
  withAndWithoutStrictMode,
} from './support.js';

const Report = token('Report');
const loadOrder = ({ scope }) => scope.get(Order).id;
const orderRoute = (app, extra?) => ({
  path: 'orders/:id',
  scope: app.orderScope,
  loader: loadOrder,
  Component: OrderPage,
  ...extra,
});

function ReportPage() {
  return <>report {useService(Report).id}</>;
}

/** A route with no loader, whose service loads when the test says so. */
function reportRoute(app, extra?) {
  const reports = defineModule('reports', ({ bind }) => void bind(Report).toAsync(app.load, [OrderId, abortSignal()]));
  return { path: 'reports/:id', scope: { ...app.orderScope, modules: [reports] }, Component: ReportPage, ...extra };
}

function outlastTimeSlice() {
  const end = performance.now() + 8;
  while (performance.now() < end);
}

const started = (app, count) => until(() => expect(app.loads).toHaveLength(count));

withAndWithoutStrictMode((createApp) => {
  test('onMount runs when the route shows, before the effects below, and not while it loads', async () => {
    const app = createApp();
    const loaded = gate();
    const seen = new Set();
    function Page() {
      const order = useService(Order);
      useEffect(() => void seen.add(order.mounted), [order]);
      return 'page';
    }
    await app.start([orderRoute(app, { loader: (args) => loadOrder(args) && loaded.promise, Component: Page })]);
    await app.go('/orders/1');
    expect(app.instances).toMatchObject([{ mounts: 0 }]);
    loaded.resolve();
    await until(() => expect([...seen]).toEqual([1]));
  });

  test('a service that only the loader used mounts too', async () => {
    const app = createApp();
    await app.start([orderRoute(app, { Component: () => 'page' })], '/orders/1');
    await until(() => expect(app.mounted()).toEqual(['1']));
  });

  test('disposal comes after the cleanups of the effects below', async () => {
    const app = createApp();
    const seen = new Set();
    function Page() {
      const order = useService(Order);
      useEffect(() => () => void seen.add(order.disposals), [order]);
      useLayoutEffect(() => () => void seen.add(order.disposals), [order]);
      return <OrderPage />;
    }
    await app.start([orderRoute(app, { Component: Page })], '/orders/1');
    await app.go('/orders/2', 'order 2', { flushSync: true });
    await app.go('/', 'home');
    await app.hasLive();
    expect([...seen]).toEqual([0]);
  });

  test('a page keeps its React state when its scope is replaced', async () => {
    const app = createApp();
    const Page = () => `${useState(useParams().id)[0]} then ${useService(Order).id}`;
    await app.start([orderRoute(app, { Component: Page })], '/orders/1');
    await app.stage.shows('1 then 1');
    await app.go('/orders/2', '1 then 2');
  });

  test('the page on screen keeps a live scope for as long as the next one suspends', async () => {
    const app = createApp();
    function Page() {
      const [clicks, setClicks] = useState(0);
      return (
        <button onClick={() => setClicks(clicks + 1)}>
          {useService(Order).serial}:{clicks}
        </button>
      );
    }
    await app.start([orderRoute(app, { Component: Page }), reportRoute(app)], '/orders/1');
    await app.stage.shows('1:0');
    await app.go('/reports/7');
    await started(app, 1);
    app.stage.element.querySelector('button').click();
    await app.stage.shows('1:1');
    expect(app.instances).toMatchObject([{ mounted: 1, disposals: 0 }]);
    app.loads[0].finish();
    await app.stage.shows('report 7');
    await app.hasLive('7');
    expect(app.loads).toHaveLength(1);
  });

  test('going back before the next page has shown keeps the scope on screen', async () => {
    const app = createApp();
    await app.start([orderRoute(app), reportRoute(app)], '/orders/1');
    await app.stage.shows('order 1');
    await app.go('/reports/7');
    await started(app, 1);
    await app.go(-1);
    await until(() => expect(app.loads[0].signal.aborted).toBe(true));
    expect(app.instances).toMatchObject([{ id: '1', mounted: 1, disposals: 0 }]);
  });

  test('a page that suspends and is overtaken goes without waiting for a commit', async () => {
    const app = createApp();
    await app.start([reportRoute(app)]);
    await app.go('/reports/1');
    await started(app, 1);
    await app.go('/reports/2');
    await until(() => expect(app.loads.map(({ signal }) => signal.aborted)).toEqual([true, false]));
    for (const load of app.loads) load.finish();
    await app.stage.shows('report 2');
    expect(app.instances).toMatchObject([{ mounts: 0, disposals: 1 }, { disposals: 0 }]);
  });

  test('a page that React commits after the router has left it still has its loaded scope', async () => {
    const app = createApp();
    const committed = [];
    // The router moves on between the start of the render and its commit.
    function Slow() {
      if (useParams().id === '2')
        queueMicrotask(() => app.router.state.location.pathname === '/' || app.router.navigate('/'));
      outlastTimeSlice();
      return null;
    }
    function Inner() {
      const order = useService(Order);
      useLayoutEffect(() => void committed.push([order.serial, order.disposals]), [order]);
      return <OrderPage />;
    }
    await app.start([
      orderRoute(app, {
        Component: () => (
          <>
            <Slow />
            <Slow />
            <Inner />
          </>
        ),
      }),
    ]);
    await app.go('/orders/2');
    await until(() => expect(committed).not.toEqual([]));
    await app.stage.shows('home');
    await app.hasLive();
    expect(new Set(committed.map(String))).toEqual(new Set(['1,0']));
  });

  test('an async service with no loader is built once under a boundary above the router', async () => {
    const app = createApp();
    app.create([reportRoute(app)], '/reports/1');
    await app.stage.render(<Suspense fallback="waiting">{app.ui()}</Suspense>);
    await app.stage.shows('waiting');
    app.loads[0].finish();
    await app.stage.shows('report 1');
    expect(app.loads).toHaveLength(1);
  });

  test("an async service of a <Scope> in a route's page is built once", async () => {
    const app = createApp();
    const element = (
      <Scope modules={reportRoute(app).scope.modules} values={[provide(OrderId, 'inner')]}>
        <ReportPage />
      </Scope>
    );
    await app.start([orderRoute(app, { Component: undefined, element })]);
    await app.go('/orders/1');
    await started(app, 1);
    app.loads[0].finish();
    await app.stage.shows('report inner');
    expect(app.loads).toHaveLength(1);
  });

  test('a page behind a fallback can still show while the next one suspends', async () => {
    const app = createApp();
    const element = (
      <Suspense fallback="waiting">
        <Outlet />
      </Suspense>
    );
    await app.start([{ element, children: [reportRoute(app)] }, reportRoute(app, { path: 'other/:id' })]);
    await app.go('/reports/1', 'waiting');
    await app.go('/other/2');
    await started(app, 2);
    app.loads[0].finish();
    await app.stage.shows('report 1');
    expect(app.live()).toEqual(['1']);
    app.loads[1].finish();
    await app.stage.shows('report 2');
    await app.hasLive('2');
  });

  test('a failed service reaches the boundary once, and a later visit tries again', async () => {
    const app = createApp();
    await app.start([reportRoute(app, { ErrorBoundary: ErrorPage })]);
    await app.go('/reports/1');
    await started(app, 1);
    app.loads[0].fail(new Error('down'));
    await app.stage.shows('[CONSTRUCTION]');
    expect(app.loads).toHaveLength(1);
    await app.go('/', 'home');
    await app.go('/reports/1');
    await started(app, 2);
    app.loads[1].finish();
    await app.stage.shows('report 1');
    forgiveCaughtErrors(app);
  });

  test('a first load that ends between the render of <RouterProvider> and its commit is shown', async () => {
    const app = createApp();
    const loaded = gate();
    const onError = vi.fn();
    function Slow() {
      loaded.reject(new Error('down'));
      outlastTimeSlice();
      return null;
    }
    app.create([orderRoute(app, { loader: () => loaded.promise })], '/orders/1');
    await app.stage.transition(
      <>
        {app.ui({ onError })}
        <Slow />
        <Slow />
      </>,
    );
    await app.stage.shows('[down]');
    expect(onError).toHaveBeenCalledOnce();
  });

  test("the router's own error page ends the scopes of the page before it", async () => {
    const app = createApp();
    const routes = [{ path: '/', element: 'home' }, orderRoute(app)];
    app.router = createScopedRouter(app.root, routes, createMemoryRouter);
    await app.stage.render(app.ui());
    await app.go('/orders/1', 'order 1');
    await app.go('/nowhere');
    await app.hasLive();
    forgiveCaughtErrors(app);
  });

  test('the router keeps its scopes while no provider shows them, and goes on ending them', async () => {
    const app = createApp();
    await app.start([orderRoute(app)], '/orders/1');
    await app.stage.shows('order 1');
    await app.stage.render('away');
    await app.stage.shows('away');
    expect(app.instances).toMatchObject([{ mounted: 0, disposals: 0 }]);
    await app.stage.render(app.ui());
    await until(() => expect(app.instances).toMatchObject([{ mounted: 1 }]));
    await app.stage.render('away');
    await app.stage.shows('away');
    for (const id of [2, 3]) await app.router.navigate(`/orders/${id}`);
    await app.hasLive('3');
  });

  test('router.dispose() ends a navigation under way, and the page once it has unmounted', async () => {
    const app = createApp();
    await app.start([orderRoute(app, { loader: (args) => loadOrder(args) === '1' || gate().promise })], '/orders/1');
    await app.stage.shows('order 1');
    await app.go('/orders/2');
    app.router.dispose();
    expect(app.live()).toEqual(['1']);
    await app.stage.unmount();
    await app.hasLive();
  });

  test('disposing the root disposes the scopes, and later navigations fail with DISPOSED', async () => {
    const app = createApp();
    const router = app.create([orderRoute(app)]);
    await router.navigate('/orders/1');
    await app.root.dispose();
    expect(app.live()).toEqual([]);
    await router.navigate('/orders/2');
    expect(router.state.errors).toMatchObject({ layout: { code: 'DISPOSED' } });
  });

  test('a scope that has been left can be garbage collected', async () => {
    const app = createApp();
    const references = [];
    const unrecorded = defineModule('unrecorded', ({ bind }) => {
      bind(Order).toResultOf((id) => ({ id, dispose() {} }), [OrderId]);
    });
    const loader = ({ scope }) => references.push(new WeakRef(scope), new WeakRef(scope.get(Order)));
    await app.start([orderRoute(app, { scope: { ...app.orderScope, modules: [unrecorded] }, loader })]);
    for (const id of [1, 2, 3]) await app.go(`/orders/${id}`, `order ${id}`);
    await app.go('/', 'home');
    expect(references).toHaveLength(6);
    expect(await collectUntil(() => references.every((reference) => !reference.deref()))).toBe(true);
  });

  test('a page hidden by a fallback above the router keeps its scope', async () => {
    const app = createApp();
    const { promise } = gate();
    const Waits = () => {
      throw promise;
    };
    app.create([orderRoute(app)], '/orders/1');
    const ui = (waits) => (
      <Suspense fallback="waiting">
        {app.ui()}
        {waits && <Waits />}
      </Suspense>
    );
    await app.stage.render(ui(false));
    await app.stage.shows('order 1');
    await app.stage.render(ui(true));
    await app.stage.shows('waiting');
    for (const id of [2, 3]) await app.router.navigate(`/orders/${id}`);
    await app.hasLive('1', '3');
    await app.stage.render(ui(false));
    await app.stage.shows('order 3');
    await app.hasLive('3');
    expect(app.instances).toHaveLength(3);
  });
});
