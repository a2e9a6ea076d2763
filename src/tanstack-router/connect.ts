import { Outlet, type AnyRouter } from '@tanstack/react-router';
import type { ComponentType } from 'react';
import { addPassThrough, invalid, ownerOf, wrongArgument, type Owner, type ServiceScope } from '../core/internal.js';
import { StoreValue } from '../routing/from-store.js';
import { wrapProperty } from '../routing/wrap-property.js';
import { optionsOf } from './data-sources.js';
import { helpInDevelopment } from './development.js';
import { openers } from './open-route-scope.js';
import { passesToRouter } from './router-throws.js';
import { scoped } from './scoped.js';
import { Tracker } from './tracker.js';

function rootScopeOf(router: AnyRouter): Owner {
  const { scope } = (router.options.context ?? {}) as { scope?: ServiceScope };
  if (typeof scope?.createScope === 'function') return ownerOf(scope);
  throw invalid(
    'The router has no root scope. Add context: { scope: createRootScope({ modules }) } to createRouter().',
  );
}

function refuseRequest(router: AnyRouter): never {
  const error = invalid(
    "scopewell cannot open a route's scope under TanStack Start or createRequestHandler(), which serialise what " +
      'beforeLoad returns. Give the route ssr: false, or render with router.load() and <RouterProvider>.',
  );
  // From `beforeLoad` it reaches only an error page, which hides its message in production. This fails the request.
  router.options.dehydrate = () => Promise.reject(error);
  throw error;
}

/**
 * Lets a router's routes open scopes, and ends each one when the router is done with it. Call it once, before the
 * router loads anything. Disposing the root scope ends them all.
 *
 * @example
 * const router = createRouter({ routeTree, context: { scope: root } });
 * connectScopes(router);
 */
export function connectScopes(router: AnyRouter): void {
  if (typeof router?.buildLocation !== 'function') {
    throw wrongArgument('connectScopes()', 'a router from createRouter()', router);
  }
  // The adapter follows the loading code that took this method's place.
  if ('cancelMatches' in router) {
    throw invalid('scopewell/tanstack-router needs @tanstack/react-router 1.171 or later. Upgrade that package.');
  }
  if (openers.has(router.buildLocation)) return;
  const root = rootScopeOf(router);
  addPassThrough(root, passesToRouter);
  if (process.env.NODE_ENV !== 'production') helpInDevelopment(router, root);
  const tracker = new Tracker(router, root);
  openers.set(router.buildLocation, (args, options) => {
    if (router.serverSsr) refuseRequest(router);
    // `router.update()` and `<RouterProvider context>` can bring another root.
    addPassThrough(rootScopeOf(router), passesToRouter);
    if (options.values.some((value) => value instanceof StoreValue)) {
      // Something has to take the old value's pages down, also those that only show their loaders' data or an error.
      const route = optionsOf(router, args.routeId);
      const { defaultComponent = Outlet, defaultErrorComponent } = router.options;
      const wrap = (Component: unknown): unknown => Component && scoped(Component as ComponentType);
      wrapProperty(route, 'component', (own) => wrap(own ?? defaultComponent));
      wrapProperty(route, 'errorComponent', (own) => wrap(own ?? defaultErrorComponent));
      wrapProperty(route, 'notFoundComponent', wrap);
    }
    return tracker.open(args, options);
  });
  router.subscribe('onBeforeLoad', ({ toLocation }) => tracker.startNavigation(router.matchRoutes(toLocation)));
  router.subscribe('onLoad', () => tracker.land());
  router.subscribe('onResolved', () => tracker.releaseLastPage());
}
