import { Outlet, useLocation, useOutlet, useParams } from 'react-router';
import { createRootScope } from 'scopewell';
import { defineRootScope, defineRouteScope, requestScope } from 'scopewell/react-router';
import { expect, vi } from 'vitest';
import { hydrate } from '../../react-router/framework/browser.js';
import { controlsOf, valuesOf } from './react-router.js';

function routeOf({ path, scope: own, handle, Page, children }, above, ssr) {
  const values = own && valuesOf(own);
  const scope = own ? defineRouteScope({ modules: own.modules, values, initial: () => [] }) : above;
  async function handler(args) {
    const { params, request, serverLoader } = args;
    await handle({ scope: scope.of(args), params, signal: request.signal, isAction: request.method !== 'GET' });
    return ssr ? serverLoader?.() : null;
  }
  return {
    id: path,
    path,
    middleware: own && [scope.middleware],
    clientMiddleware: own && [scope.clientMiddleware],
    loader: ssr && ((args) => void scope.of(args)),
    clientLoader: handle && handler,
    clientAction: handle && handler,
    default: scope.wrap(() => (
      <Page params={useParams()}>
        <Outlet />
      </Page>
    )),
    children: children?.map((child) => routeOf(child, scope, ssr)),
  };
}

export const framework =
  ({ ssr }) =>
  ({ root, values, Layout, routes }) => {
    const rootScope = defineRootScope(() => root);
    const requests = [];
    const Root = () => <Layout path={useLocation().pathname} outlet={useOutlet()} />;
    const home = { id: 'home', index: true, default: () => 'home' };
    const pages = { id: 'pages', ErrorBoundary: () => 'failed' };
    const { router, ui } = hydrate(
      {
        middleware: [requestScope(() => (requests[requests.length] = createRootScope({ values })))],
        clientMiddleware: [rootScope.clientMiddleware],
        Layout: rootScope.wrap(({ children }) => children),
        default: Root,
        ErrorBoundary: () => 'failed',
        children: [{ ...pages, children: [home, ...routes.map((route) => routeOf(route, rootScope, ssr))] }],
      },
      { ssr },
    );
    // A fetcher's revalidation can land its error on the 404 page that overtook it, which React Router cannot render.
    router.subscribe((state) => {
      if (state.errors?.pages && state.matches.length === 1) state.errors = { root: state.errors.pages };
    });
    const controls = controlsOf(router, 'root');
    return {
      ...controls,
      ui,
      expectedLogs: RegExp(`${controls.expectedLogs.source}|^Route ".*" does not have an? \\w+, but`),
      async stop() {
        router.dispose();
        expect(requests.length > 0).toBe(ssr);
        await vi.waitFor(() => expect(requests.filter(({ disposed }) => !disposed)).toEqual([]));
      },
    };
  };
