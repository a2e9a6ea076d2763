import './one-react.js';
import {
  createMemoryHistory,
  createRootRoute,
  createRoute,
  createRouter,
  Outlet,
  RouterProvider,
} from '@tanstack/react-router';
import { ContainerProvider, createRootScope, defineModule, provide, token, useService } from 'scopewell';
import { connectScopes, openRouteScope, scoped } from 'scopewell/tanstack-router';
import { expect, onTestFinished, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { createStage } from '../support/stage.js';

export const [OrderId, Order, LineId, Line] = ['OrderId', 'Order', 'LineId', 'Line'].map((name) => token(name));
export const until = (check) => vi.waitFor(check, { timeout: 3000, interval: 5 });

window.scrollTo = () => {};

function OrderPage() {
  const { id, isLoaded } = useService(Order);
  return (
    <>
      {isLoaded ? 'order' : 'empty'} {id}
      <Outlet />
    </>
  );
}

/** Makes routes from their options, which here may have `children`. */
export function treeOf(routes, rootOptions?) {
  const grow = (parent, list) =>
    parent.addChildren(
      list.map(({ children, lazy, ...options }) => {
        const route = createRoute({ getParentRoute: () => parent, ...options });
        if (lazy) route.lazy(lazy);
        return children ? grow(route, children) : route;
      }),
    );
  return grow(createRootRoute(rootOptions), routes);
}

/** An app with routes for an order and for its lines, whose services record their lives. */
export function createApp(mode?) {
  const { Service, instances, mounted } = probe();
  const order = defineModule('order', ({ bind }) => void bind(Order).to(Service, [OrderId]));
  const line = defineModule('line', ({ bind }) => {
    bind(Line).toResultOf((parent, id) => new Service(`${parent.id}.${id}`), [Order, LineId]);
  });
  const errors = [];
  const root = createRootScope({ onError: (error) => errors.push(error) });
  const stage = createStage(mode);
  const targetOf = (to) => (typeof to === 'string' ? { to } : to);

  const app = {
    root,
    stage,
    instances,
    order,
    router: undefined,
    /** The id of each order whose loader has started. */
    loads: [],
    /** What an order's loader waits for. */
    wait: async (_order, _args) => {},
    openOrder: (ctx, id = ctx.params.id) => openRouteScope(ctx, { modules: [order], values: [provide(OrderId, id)] }),
    orderRoute: (extra?) => ({
      path: 'orders/$id',
      beforeLoad: (ctx) => app.openOrder(ctx),
      async loader(args) {
        const service = args.context.scope.get(Order);
        app.loads.push(service.id);
        await app.wait(service, args);
        service.isLoaded = true;
      },
      component: scoped(OrderPage),
      ...extra,
    }),
    lineRoute: (extra?) => ({
      path: 'lines/$line',
      beforeLoad: (ctx) => openRouteScope(ctx, { modules: [line], values: [provide(LineId, ctx.params.line)] }),
      loader: ({ context }) => void context.scope.get(Line),
      component: scoped(() => ` line ${useService(Line).id}`),
      ...extra,
    }),
    built: () => instances.map(({ id }) => id),
    live: () => instances.filter(({ disposals }) => !disposals).map(({ id }) => id),
    mounted: () => mounted().map(({ id }) => id),
    hasLive: (...ids) => until(() => expect(app.live()).toEqual(ids)),
    ui: () => (
      <ContainerProvider scope={root}>
        <RouterProvider router={app.router} />
      </ContainerProvider>
    ),

    /** Puts `routes` beside a home page. Data never goes stale, so only a new scope makes a loader run again. */
    create(routes, path = '/', { rootRoute, ...options } = {}) {
      return (app.router = createRouter({
        routeTree: treeOf([{ path: '/', component: () => 'home' }, ...routes], rootRoute),
        history: createMemoryHistory({ initialEntries: [path] }),
        context: { scope: root },
        defaultStaleTime: Infinity,
        defaultErrorComponent: ({ error }) => `[${error.code ?? error.message}]`,
        defaultNotFoundComponent: () => '[not found]',
        ...options,
      }));
    },
    async start(...args) {
      connectScopes(app.create(...args));
      await stage.render(app.ui());
    },
    /** Starts a navigation, and if there is a `text` waits until it shows. */
    async go(to, text?) {
      await stage.run(() => app.router.navigate(targetOf(to)));
      if (text !== undefined) await stage.shows(text);
    },
    preload: (to) => app.router.preloadRoute(targetOf(to)),
  };

  onTestFinished(async () => {
    await stage.unmount();
    await root.dispose();
    expect(instances.filter(({ disposals, mounted: isMounted }) => disposals !== 1 || isMounted)).toEqual([]);
    expect(errors).toEqual([]);
    const rest = stage.logged.filter((text) => !text.startsWith('Warning: Error in route match'));
    stage.logged.splice(0, Infinity, ...rest);
  });
  return app;
}
