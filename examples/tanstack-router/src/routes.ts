import { createRootRouteWithContext, createRoute } from '@tanstack/react-router';
import { provide, type ServiceScope } from 'scopewell/lean';
import { openRouteScope, scoped } from 'scopewell/tanstack-router';
import { line, LineId, order, OrderId } from './modules.js';
import { OrdersApi } from './orders-api.js';
import { Layout, LinePage, OrderList, OrderPage } from './pages.js';
import { LineViewModel, OrderViewModel } from './view-models.js';

// #region routes
const rootRoute = createRootRouteWithContext<{ scope: ServiceScope }>()({ component: Layout });
// #endregion

const listRoute = createRoute({
  getParentRoute: () => rootRoute,
  path: '/',
  loader: ({ context }) => context.scope.get(OrdersApi).list(),
  component: OrderList,
});

// #region routes
const orderRoute = createRoute({
  getParentRoute: () => rootRoute,
  path: 'orders/$id',
  beforeLoad: (ctx) => openRouteScope(ctx, { modules: [order], values: [provide(OrderId, ctx.params.id)] }),
  loader: ({ context }) => context.scope.getAsync(OrderViewModel).then(() => {}),
  component: scoped(OrderPage),
});
// #endregion

const lineRoute = createRoute({
  getParentRoute: () => orderRoute,
  path: 'lines/$line',
  beforeLoad: (ctx) => openRouteScope(ctx, { modules: [line], values: [provide(LineId, ctx.params.line)] }),
  loader: ({ context }) => context.scope.getAsync(LineViewModel).then(() => {}),
  component: scoped(LinePage),
});

export const routeTree = rootRoute.addChildren([listRoute, orderRoute.addChildren([lineRoute])]);
