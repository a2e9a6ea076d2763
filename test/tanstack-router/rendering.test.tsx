import { createApp, Line, Order, OrderId, until } from './support.js';
import { notFound, redirect, RouterProvider } from '@tanstack/react-router';
import { ContainerProvider, defineModule, token, useService } from 'scopewell';
import { connectScopes, openRouteScope, scoped } from 'scopewell/tanstack-router';
import { describe, expect, test } from 'vitest';

describe('a scoped pending component', () => {
  test.each([
    ['at once', 0, 0],
    ['late', 20, 0],
    ['before a slow beforeLoad has returned', 0, 30],
  ])("has its route's scope if it shows %s", async (_, pendingMs, guardMs) => {
    const app = createApp({ strict: true });
    let finish;
    app.wait = () => new Promise((resolve) => (finish = resolve));
    const pendingComponent = scoped(() => `pending ${useService(OrderId)}`);
    const guard = () => new Promise((resolve) => setTimeout(resolve, guardMs));
    const beforeLoad = (ctx) => (guardMs ? guard().then(() => app.openOrder(ctx)) : app.openOrder(ctx));
    await app.start([app.orderRoute({ beforeLoad, pendingComponent, pendingMs, pendingMinMs: 0 })]);
    await app.go('/orders/1', 'pending 1');
    await app.go('/orders/2', 'pending 2');
    finish();
    await app.stage.shows('order 2');
    await app.hasLive('2');
  });
});

describe('from a service that a hook builds', () => {
  const Account = token('Account');
  function routesFor(load, layout?) {
    const account = defineModule('account', ({ bind }) => void bind(Account).toAsync(load));
    const children = [
      { path: 'account', component: scoped(() => useService(Account)) },
      { path: 'login', component: () => 'login' },
    ];
    return [{ id: 'layout', beforeLoad: (ctx) => openRouteScope(ctx, { modules: [account] }), children, ...layout }];
  }

  test('a redirect replaces its page in the history, and the page shows once there is a session', async () => {
    let user;
    const app = createApp({ strict: true });
    await app.start(routesFor(async () => user ?? Promise.reject(redirect({ to: '/login' }))));
    await app.go('/account', 'login');
    expect(app.router.history.length).toBe(2);
    user = 'Ann';
    await app.go('/account', 'Ann');
    app.stage.logged.length = 0;
  });

  test.each([
    ['the default component', {}, '[not found]'],
    ['that of a route above', { notFoundComponent: () => 'no account' }, 'no account'],
  ])('notFound() shows %s', async (_, layout, text) => {
    const app = createApp({});
    await app.start(routesFor(() => Promise.reject(notFound()), layout));
    await app.go('/account', text);
    await app.go('/', 'home');
    app.stage.logged.length = 0;
  });
});

describe('a mistake is named', () => {
  test('a module in place of the options', async () => {
    const app = createApp({});
    await app.start([app.orderRoute({ beforeLoad: (ctx) => openRouteScope(ctx, app.order) })]);
    await app.go('/orders/1', '[INVALID]');
  });

  test.runIf(process.env.NODE_ENV !== 'production')('a scope that beforeLoad does not return', async () => {
    const app = createApp({});
    await app.start([app.orderRoute({ beforeLoad: (ctx) => void app.openOrder(ctx) })]);
    await app.go('/orders/1', '[MISSING]');
    expect(app.stage.logged.splice(0).join()).toContain('return openRouteScope(ctx');
  });

  test.runIf(process.env.NODE_ENV !== 'production').each([
    ['a service of its route', Order, true],
    ['a value of its route', OrderId, true],
    ['what no route has', Line, false],
  ])('a page without scoped that asks for %s', async (_, id, isNamed) => {
    const app = createApp({});
    const Page = () => useService(id) && null;
    const errorComponent = ({ error }) => error.message;
    await app.start([app.orderRoute({ component: Page, errorComponent })]);
    await app.go('/orders/1');
    await until(() => expect(document.body.textContent).toContain('No binding for'));
    const text = document.body.textContent;
    expect(/route "\/orders\/\$id" has it.*scoped\(Page\)/.test(text)).toBe(isNamed);
    expect(text.includes('no scope here lists')).toBe(!isNamed);
    app.stage.logged.length = 0;
  });

  test.runIf(process.env.NODE_ENV !== 'production')('a provider with another root', async () => {
    const app = createApp({});
    connectScopes(app.create([app.orderRoute()], '/orders/1'));
    await app.stage.render(
      <ContainerProvider>
        <RouterProvider router={app.router} />
      </ContainerProvider>,
    );
    await app.stage.shows('order 1');
    await until(() => expect(app.stage.logged).toEqual([expect.stringContaining('<ContainerProvider scope={root}>')]));
    app.stage.logged.length = 0;
  });
});
