import type { DataRouter, DataStrategyFunction, RouteObject } from 'react-router';
import { checkFunction, ownerOf, wrongArgument, type Owner, type ServiceScope } from '../core/internal.js';
import { adaptRoutes } from './adapt.js';
import { withMatches } from './handlers.js';
import { Tracker } from './tracker.js';
import type { PatchRoutes, ScopedRouteObject, ScopedRouterOptions } from './types.js';
import { checkVersion } from './version.js';

function rootOwner(root: ServiceScope, caller: string): Owner {
  checkVersion();
  if (typeof root?.createScope === 'function') return ownerOf(root);
  throw wrongArgument(
    `The first argument of ${caller}(root, routes, …)`,
    'a scope from createRootScope({ modules })',
    root,
  );
}

function adaptPatch(tracker: Tracker, patch: DataRouter['patchRoutes']): PatchRoutes {
  return (routeId, children, ...rest) => patch(routeId, adaptRoutes(tracker, children, routeId), ...rest);
}

type AnyOptions = ScopedRouterOptions<{ dataStrategy?: DataStrategyFunction }>;

function adaptOptions(tracker: Tracker, options: AnyOptions | undefined): AnyOptions | undefined {
  const adapted = options && { ...options };
  const { patchRoutesOnNavigation: discover, dataStrategy } = options ?? {};
  if (adapted && discover) {
    adapted.patchRoutesOnNavigation = (args) =>
      discover({ ...args, patch: adaptPatch(tracker, args.patch as DataRouter['patchRoutes']) });
  }
  if (adapted && dataStrategy)
    adapted.dataStrategy = (args) => withMatches(tracker, args.matches, args, () => dataStrategy(args));
  return adapted;
}

/**
 * Makes a data router whose routes open child scopes of `root`. `create` is `createBrowserRouter`,
 * `createHashRouter` or `createMemoryRouter`, and `options` are its own. `router.dispose()` ends the scopes.
 *
 * @example
 * const router = createScopedRouter(root, routes, createBrowserRouter, { basename: '/shop' });
 * <ContainerProvider scope={root}><RouterProvider router={router} /></ContainerProvider>;
 */
export function createScopedRouter<Options extends object = object>(
  root: ServiceScope,
  routes: readonly ScopedRouteObject[],
  create: (routes: RouteObject[], options?: Options) => DataRouter,
  options?: NoInfer<ScopedRouterOptions<Options>>,
): DataRouter & { patchRoutes: PatchRoutes } {
  const tracker = new Tracker(rootOwner(root, 'createScopedRouter'), !!options?.patchRoutesOnNavigation);
  checkFunction(create, 'The third argument of createScopedRouter(), such as createBrowserRouter,');
  const router = create(adaptRoutes(tracker, routes), adaptOptions(tracker, options) as Options);
  if (typeof router?.subscribe !== 'function') {
    throw wrongArgument('createScopedRouter()', 'a data router from its third argument', router);
  }
  tracker.start(router);
  const dispose = router.dispose.bind(router);
  return Object.assign(router, {
    patchRoutes: adaptPatch(tracker, router.patchRoutes.bind(router)),
    dispose() {
      dispose();
      tracker.update(undefined);
    },
  });
}

/**
 * Makes plain routes for `createStaticHandler`, to answer one request on a server. Their scopes are
 * children of `root` and last until it is disposed, so make a root for each request.
 *
 * @example
 * const handler = createStaticHandler(createStaticRoutes(root, routes));
 */
export function createStaticRoutes(root: ServiceScope, routes: readonly ScopedRouteObject[]): RouteObject[] {
  return adaptRoutes(Object.assign(new Tracker(rootOwner(root, 'createStaticRoutes')), { isStatic: true }), routes);
}
