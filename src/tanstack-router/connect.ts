import type { AnyRouter } from '@tanstack/react-router';
import { addPassThrough, invalid, ownerOf, wrongArgument, type Owner, type ServiceScope } from '../core/internal.js';
import { openers } from './open-route-scope.js';
import { passesToRouter } from './router-throws.js';
import { Tracker } from './tracker.js';
import { fixForUnscopedPage } from './unscoped-page.js';

function rootOf(router: AnyRouter): Owner {
  const { scope } = (router.options.context ?? {}) as { scope?: ServiceScope };
  if (typeof scope?.createScope === 'function') return ownerOf(scope);
  throw invalid(
    'The router has no root scope. Add context: { scope: createRootScope({ modules }) } to createRouter().',
  );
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
  if (openers.has(router.buildLocation)) return;
  const root = rootOf(router);
  addPassThrough(root, passesToRouter);
  if (process.env.NODE_ENV !== 'production') {
    root.shape.tree.routersFix = fixForUnscopedPage.bind(undefined, router);
  }
  const tracker = new Tracker(router, root);
  openers.set(router.buildLocation, (args, options) => {
    // `router.update()` and `<RouterProvider context>` can bring another root.
    addPassThrough(rootOf(router), passesToRouter);
    return tracker.open(args, options);
  });
  router.subscribe('onBeforeLoad', ({ toLocation }) => tracker.startNavigation(router.matchRoutes(toLocation)));
  router.subscribe('onLoad', () => tracker.land());
  router.subscribe('onResolved', () => tracker.releaseLastPage());
}
