import { isNotFound, isRedirect, type AnyRoute } from '@tanstack/react-router';
import { verify } from '../core/index.js';
import {
  NONE,
  SCOPE_TREE,
  ServiceError,
  wrongArgument,
  type Problem,
  type RootScopeTree,
  type ScopeSource,
  type ScopeTree,
} from '../core/internal.js';
import { checkRootTree, problemOf, treesFor, type RouteTree } from '../routing/verifying.js';
import { openers } from './open-route-scope.js';

interface RouteOptions {
  readonly beforeLoad?: (args: unknown) => unknown;
  readonly staticData?: { readonly scope?: ScopeSource };
}

/** Stands for any value: each property and each call gives it again. As text it is "1", and as a list it is empty. */
function createFake(): unknown {
  const special: Record<symbol, unknown> = {
    [Symbol.toPrimitive]: () => '1',
    [Symbol.iterator]: () => NONE[Symbol.iterator](),
  };
  const fake: unknown = new Proxy(() => {}, {
    get: (_, key) => (key === 'then' ? undefined : (typeof key === 'symbol' && special[key]) || fake),
    apply: () => fake,
  });
  return fake;
}

/** Calls `beforeLoad` as far as its `openRouteScope`, to learn what that is given. Throws if it ends before that. */
async function scopeOpenedBy(beforeLoad: (args: unknown) => unknown): Promise<RouteTree | undefined> {
  const fake = createFake();
  const buildLocation = (): unknown => fake;
  let tree: RouteTree | undefined;
  openers.set(buildLocation, (_, options) => {
    tree = options;
    throw new Error('verifyRoutes() stops beforeLoad here.');
  });
  try {
    const result = await beforeLoad({
      ...Object.fromEntries(['context', 'search', 'location', 'navigate', 'routeId'].map((key) => [key, fake])),
      params: new Proxy({}, { get: () => '1' }),
      matches: [],
      cause: 'enter',
      preload: false,
      abortController: new AbortController(),
      buildLocation,
    });
    if (isRedirect(result) || isNotFound(result)) throw result;
  } catch (error) {
    if (!tree) throw error;
  }
  return tree;
}

/** The scopes that `route` opens directly below its parent's. One route at a time, so problems keep their order. */
async function treesOf(route: AnyRoute, problems: Problem[]): Promise<ScopeTree[]> {
  const { beforeLoad, staticData } = route.options as RouteOptions;
  const declared = staticData?.scope;
  let tree = declared && (SCOPE_TREE in declared ? declared[SCOPE_TREE] : declared);
  try {
    tree ??= beforeLoad && (await scopeOpenedBy(beforeLoad));
  } catch (error) {
    if (error instanceof ServiceError && error.code === 'INVALID') problems.push(problemOf(error));
    // It might have opened any scope, so nothing can be said of the routes below it either.
    return [];
  }
  const below: ScopeTree[] = [];
  for (const child of Object.values<AnyRoute>(route.children ?? NONE)) below.push(...(await treesOf(child, problems)));
  return tree ? treesFor(tree, below) : below;
}

/**
 * `verify` for a route tree: finds every problem in the wiring of `root` and of the routes' scopes. It calls each
 * `beforeLoad` with fake arguments, up to its `openRouteScope`, unless the route has `staticData: { scope }`. One
 * that throws before that is passed over, with the routes below it. It runs no loader and builds no service.
 *
 * @example
 * expect(await verifyRoutes({ modules: [app] }, routeTree)).toEqual([]);
 */
export async function verifyRoutes(root: RootScopeTree, routeTree: AnyRoute): Promise<Problem[]> {
  checkRootTree(root);
  if (typeof routeTree?.addChildren !== 'function') {
    throw wrongArgument('The second argument of verifyRoutes()', 'the route tree', routeTree);
  }
  const problems: Problem[] = [];
  const children = [...(root.children ?? NONE), ...(await treesOf(routeTree, problems))];
  return [...problems, ...verify({ ...root, children })];
}
