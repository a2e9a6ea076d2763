import '../../tanstack-router/one-react.js';
import {
  createMemoryHistory,
  createRootRoute,
  createRoute,
  createRouter,
  notFound,
  Outlet,
  redirect,
  RouterProvider,
  useMatches,
  useParams,
} from '@tanstack/react-router';
import { ContainerProvider, provide } from 'scopewell';
import { connectScopes, fromStore, openRouteScope, scoped } from 'scopewell/tanstack-router';

function routeOf(parent, { path, scope, handle, Page, children = [] }) {
  const valuesOf = ({ params }) => [
    ...scope.params.map(([id, name]) => provide(id, params[name])),
    ...(scope.stores ?? []).map((args) => fromStore(...args)),
  ];
  const route = createRoute({
    getParentRoute: () => parent,
    path: path.replace(':', '$'),
    beforeLoad: scope && ((ctx) => openRouteScope(ctx, { modules: scope.modules, values: valuesOf(ctx) })),
    loader:
      handle &&
      (({ context, params, abortController }) =>
        handle({ scope: context.scope, params, signal: abortController.signal })),
    component: scoped(() => (
      <Page params={useParams({ strict: false })}>
        <Outlet />
      </Page>
    )),
  });
  return route.addChildren(children.map((child) => routeOf(route, child)));
}

// This router's outlet is always the current one, so a kept outlet is a second copy of the page, or a hidden old one.
const outlet = <Outlet />;

export const tanStackRouter =
  (options) =>
  ({ root, Layout, routes }) => {
    const Shell = () => <Layout path={useMatches().at(-1).pathname} outlet={outlet} />;
    const layout = createRootRoute({ component: Shell });
    const home = createRoute({ getParentRoute: () => layout, path: '/', component: () => 'home' });
    const router = createRouter({
      routeTree: layout.addChildren([home, ...routes.map((route) => routeOf(layout, route))]),
      history: createMemoryHistory(),
      context: { scope: root },
      defaultPreloadGcTime: 40,
      defaultErrorComponent: () => 'failed',
      defaultNotFoundComponent: () => 'not found',
      ...options,
    });
    connectScopes(router);
    window.scrollTo = () => {};
    const targetOf = (path) => ({ to: path.split('?')[0], search: path.includes('?') ? { q: 1 } : {} });
    return {
      ui: (
        <ContainerProvider scope={root}>
          <RouterProvider router={router} />
        </ContainerProvider>
      ),
      throws: { redirect: (to) => redirect({ to }), notFound },
      go: (path) => router.navigate(targetOf(path)),
      back: () => router.history.back(),
      reload: () => router.invalidate(),
      preload: (path) => router.preloadRoute(targetOf(path)),
      isIdle: () => router.state.status === 'idle',
      expectedLogs: /^Warning: Error in route match/,
    };
  };
