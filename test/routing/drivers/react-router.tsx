import { createMemoryRouter, data, Outlet, redirect, useLocation, useOutlet, useParams } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { ContainerProvider } from 'scopewell';
import { createScopedRouter, fromParam, fromStore } from 'scopewell/react-router';

const post = { formMethod: 'post', body: {} };

export const valuesOf = ({ params, stores = [] }) => [
  ...params.map((args) => fromParam(...args)),
  ...stores.map((args) => fromStore(...args)),
];

function routeOf({ path, scope: own, handle, Page, children }) {
  const handler =
    handle &&
    (({ scope, params, request }) =>
      handle({ scope, params, signal: request.signal, isAction: request.method !== 'GET' }));
  return {
    path,
    scope: own && { modules: own.modules, values: valuesOf(own) },
    loader: handler,
    action: handler,
    Component: () => (
      <Page params={useParams()}>
        <Outlet />
      </Page>
    ),
    children: children?.map(routeOf),
  };
}

export function reactRouter({ root, Layout, routes }) {
  const layout = {
    id: 'layout',
    path: '/',
    Component: () => <Layout path={useLocation().pathname} outlet={useOutlet()} />,
    // A boundary below the layout, so that a failure leaves the kept outlets mounted.
    children: [
      { id: 'pages', errorElement: 'failed', children: [{ index: true, element: 'home' }, ...routes.map(routeOf)] },
    ],
    errorElement: 'failed',
  };
  const router = createScopedRouter(root, [layout], createMemoryRouter);
  // React Router crashes by itself when a fetcher's revalidation fails after a navigation to a path that matches nothing.
  router.subscribe((state) => {
    if (state.errors?.pages && state.matches.length === 1) state.errors = { layout: state.errors.pages };
  });
  return {
    ...controlsOf(router, 'layout'),
    ui: (
      <ContainerProvider scope={root}>
        <RouterProvider router={router} />
      </ContainerProvider>
    ),
  };
}

/** The part of an app that is the same in data mode and in framework mode. `routeId` owns the fetchers. */
export function controlsOf(router, routeId) {
  const fetching = new Set();
  async function fetch(path, options?) {
    const key = crypto.randomUUID();
    fetching.add(key);
    // React Router throws "Expected fetcher" by itself when a fetcher's redirect races with a navigation.
    await router.fetch(key, routeId, path.replace('moved', 'broken'), options);
    router.deleteFetcher(key);
    fetching.delete(key);
  }
  return {
    throws: { redirect, notFound: () => data(null, { status: 404 }) },
    go: (path) => router.navigate(path),
    flush: (path) => router.navigate(path, { flushSync: true }),
    submit: (path) => router.navigate(path, post),
    back: () => router.navigate(-1),
    reload: () => router.revalidate(),
    preload: (path) => fetch(path),
    post: (path) => fetch(path, post),
    isIdle: () => router.state.navigation.state === 'idle' && !fetching.size,
    stop: () => router.dispose(),
    expectedLogs: /^(React Router caught|Error handled by React Router|No routes matched)/,
  };
}
