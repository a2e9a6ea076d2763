import { Activity } from 'react';
import { Outlet } from 'react-router';
import { expect, test } from 'vitest';
import { Order, OrderPage, until, withAndWithoutStrictMode } from './support.js';

const orderRoute = (app) => ({
  path: 'orders/:id',
  scope: app.orderScope,
  loader: ({ scope }) => scope.get(Order).id,
  Component: OrderPage,
});

withAndWithoutStrictMode((createApp) => {
  test('a hidden router keeps the page that it showed and the one that it is at, and none between', async () => {
    const app = createApp();
    app.create([orderRoute(app)], '/orders/1');
    const render = (mode) => app.stage.render(<Activity mode={mode}>{app.ui()}</Activity>);
    await render('visible');
    await app.stage.shows('order 1');
    await render('hidden');
    await until(() => expect(app.mounted()).toEqual([]));
    for (const id of [2, 3]) await app.router.navigate(`/orders/${id}`);
    await app.hasLive('1', '3');
    await render('visible');
    await app.stage.shows('order 3');
    await app.hasLive('3');
    expect(app.instances).toHaveLength(3);
  });

  test('a route in a hidden outlet never mounts, and is disposed on leaving', async () => {
    const app = createApp();
    await app.start([
      {
        element: (
          <Activity mode="hidden">
            <Outlet />
          </Activity>
        ),
        children: [orderRoute(app)],
      },
    ]);
    for (const id of ['1', '2']) {
      await app.go(`/orders/${id}`);
      await app.hasLive(id);
    }
    await app.go('/', 'home');
    await app.hasLive();
    expect(app.instances.map(({ mounts }) => mounts)).toEqual([0, 0]);
  });

  test('useTransitions opens one scope for each page', async () => {
    const app = createApp();
    app.create([orderRoute(app)], '/orders/1');
    await app.stage.render(app.ui({ useTransitions: true }));
    await app.stage.shows('order 1');
    await app.go('/orders/2', 'order 2');
    await app.hasLive('2');
    expect(app.instances).toHaveLength(2);
  });
});
