import {
  createMemoryHistory,
  createRootRoute,
  createRoute,
  createRouter,
  RouterProvider,
} from '@tanstack/react-router';
import { createRequestHandler, defaultRenderHandler } from '@tanstack/react-router/ssr/server';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { createRootScope, defineModule, provide, token, useService } from 'scopewell';
import { connectScopes, openRouteScope, scoped } from 'scopewell/tanstack-router';
import { expect, test } from 'vitest';
import { probe } from '../support/probe.js';

test('a server renders each request with the scopes of its loaders, which end with its root', async () => {
  const { Service, instances } = probe();
  const [OrderId, Order] = [token('OrderId'), token('Order')];
  const order = defineModule('order', ({ bind }) => void bind(Order).to(Service, [OrderId]));
  const rootRoute = createRootRoute();
  const orderRoute = createRoute({
    getParentRoute: () => rootRoute,
    path: '$id',
    beforeLoad: (ctx) => openRouteScope(ctx, { modules: [order], values: [provide(OrderId, ctx.params.id)] }),
    loader: ({ context, params }) => void (context.scope.get(Order).title = `order ${params.id}`),
    component: scoped(() => useService(Order).title),
  });
  const routeTree = rootRoute.addChildren([orderRoute]);

  async function render(path) {
    await using scope = createRootScope();
    const history = createMemoryHistory({ initialEntries: [path] });
    const router = createRouter({ routeTree, history, context: { scope }, isServer: true });
    connectScopes(router);
    await router.load();
    return /order \d/.exec(renderToString(createElement(RouterProvider, { router })))?.[0];
  }

  expect(await Promise.all(['/1', '/2'].map(render))).toEqual(['order 1', 'order 2']);
  expect(instances).toMatchObject([1, 2].map(() => ({ mounts: 0, disposals: 1 })));
});

function handle(routeOptions) {
  const rootRoute = createRootRoute();
  const route = createRoute({ getParentRoute: () => rootRoute, path: '/', component: () => 'page', ...routeOptions });
  const router = createRouter({
    routeTree: rootRoute.addChildren([route]),
    context: { scope: createRootScope() },
    isServer: true,
  });
  connectScopes(router);
  return createRequestHandler({ createRouter: () => router, request: new Request('http://localhost/') })(
    defaultRenderHandler,
  );
}

test("the router's own request handler fails a request that opens a scope, and says why", async () => {
  const beforeLoad = (ctx) => openRouteScope(ctx);
  await expect(handle({ beforeLoad })).rejects.toThrow(/scopewell.*TanStack Start.*ssr: false/);
  expect((await handle({ beforeLoad, ssr: false })).status).toBe(200);
  expect(await (await handle({})).text()).toContain('page');
});
