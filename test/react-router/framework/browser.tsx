import { useLayoutEffect } from 'react';
import * as Router from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { onTestFinished, vi } from 'vitest';
import { buildApp } from './build.js';

const internals = { ...Router };

/**
 * `<HydratedRouter>`, which can make only one router in a process, for an app that starts at its route "home".
 * The routes and the data strategy are the framework's own, and `fetch` goes to the app's request handler.
 */
export function hydrate(root, { ssr = true } = {}) {
  const { manifest, modules, respond, errors } = buildApp(root);
  const fetch = vi.spyOn(globalThis, 'fetch').mockImplementation((url, init) => respond(new Request(url, init)));
  onTestFinished(() => fetch.mockRestore());

  // A route whose module is not here yet is made lazy, as one in another chunk is.
  const routeModules = {};
  const state = { loaderData: {} };
  for (let id = 'home'; id; id = manifest.routes[id].parentId) {
    routeModules[id] = modules[id];
    state.loaderData[id] = null;
  }
  const routes = internals.UNSAFE_createClientRoutes(manifest.routes, routeModules, state, ssr, !ssr);
  Object.assign(routeModules, modules);

  const router = internals.UNSAFE_createRouter({
    routes,
    history: internals.UNSAFE_createMemoryHistory(),
    hydrationData: state,
    mapRouteProperties: internals.UNSAFE_mapRouteProperties ?? internals.UNSAFE_defaultMapRouteProperties,
    hydrationRouteProperties: internals.UNSAFE_hydrationRouteProperties,
    dataStrategy: internals.UNSAFE_getTurboStreamSingleFetchDataStrategy(() => router, manifest, routeModules, ssr),
  });
  const framework = { manifest, routeModules, future: {}, ssr, isSpaMode: !ssr, routeDiscovery: { mode: 'initial' } };
  let isInitialized = false;

  function App() {
    useLayoutEffect(() => {
      if (!isInitialized) router.initialize();
      isInitialized = true;
    }, []);
    return (
      <internals.UNSAFE_FrameworkContext.Provider value={framework}>
        <RouterProvider router={router} />
      </internals.UNSAFE_FrameworkContext.Provider>
    );
  }
  return { router, ui: <App />, serverErrors: errors };
}
