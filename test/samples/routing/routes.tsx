import { fromParam, type ScopedRouteObject } from 'scopewell/react-router';
import { ErrorPage, OrderPage } from './pages.js';
import { order, OrderId, OrderViewModel } from './services.js';

export const routes = [
  {
    path: '/',
    ErrorBoundary: ErrorPage,
    hydrateFallbackElement: <p>Loading…</p>,
    children: [
      {
        path: 'orders/:id',
        scope: { name: 'order', modules: [order], values: [fromParam(OrderId, 'id')] },
        loader: ({ scope }) => scope.get(OrderViewModel).load(),
        action: async ({ scope, request }) => scope.get(OrderViewModel).save(await request.formData()),
        Component: OrderPage,
      },
      { path: 'reports/:year', lazy: () => import('./report-route.js') },
    ],
  },
] satisfies ScopedRouteObject[];
