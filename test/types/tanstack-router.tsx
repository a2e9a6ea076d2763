import { createRootRoute, createRootRouteWithContext, createRoute, createRouter } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { createRootScope, provide, token, type ServiceScope, type ViewModel } from 'scopewell';
import { connectScopes, fromStore, openRouteScope, scoped } from 'scopewell/tanstack-router';
import { expectTypeOf } from 'vitest';

const OrderId = token<string>('OrderId');
const Year = token<number>('Year');
const rootRoute = createRootRouteWithContext<{ scope: ServiceScope; user: string }>()();

const orderRoute = createRoute({
  getParentRoute: () => rootRoute,
  path: 'orders/$id',
  beforeLoad: (ctx) => ({ ...openRouteScope(ctx, { values: [provide(OrderId, ctx.params.id)] }), isOrder: true }),
  loader: ({ context }) => {
    expectTypeOf(context).toEqualTypeOf<{ scope: ServiceScope; user: string; isOrder: boolean }>();
    return context.scope.get(Year);
  },
  component: scoped((): ReactNode => null),
  errorComponent: scoped(({ error }) => String(error)),
});
expectTypeOf(orderRoute.types.loaderData).toEqualTypeOf<number>();

createRoute({
  getParentRoute: () => rootRoute,
  path: 'reports/$year',
  // @ts-expect-error a parameter is a string
  beforeLoad: (ctx) => openRouteScope(ctx, { values: [provide(Year, ctx.params.year)] }),
});

const Auth = token<ViewModel<{ userId: string }>>('Auth');
createRoute({
  getParentRoute: () => rootRoute,
  id: 'session',
  beforeLoad: (ctx) => openRouteScope(ctx, { values: [fromStore(OrderId, Auth, (state) => state.userId)] }),
});
// @ts-expect-error a user's id is no year
fromStore(Year, Auth, (state) => state.userId);

const plainRoot = createRootRoute();
createRoute({
  getParentRoute: () => plainRoot,
  path: '/',
  // @ts-expect-error the root route declares no scope in its context
  beforeLoad: (ctx) => openRouteScope(ctx),
});

const routeTree = rootRoute.addChildren([orderRoute]);
connectScopes(createRouter({ routeTree, context: { scope: createRootScope(), user: 'Ada' } }));
// @ts-expect-error the root scope is missing
createRouter({ routeTree, context: { user: 'Ada' } });
