import { isNotFound, isRedirect, type AnyRoute } from '@tanstack/react-router';
import { verify } from '../core/index.js';
import {
  describe,
  idOf,
  NONE,
  SCOPE_TREE,
  wrongArgument,
  type Problem,
  type RootScopeTree,
  type ScopeSource,
  type ScopeTree,
} from '../core/internal.js';
import { checkRootTree } from '../routing/root-tree.js';
import { openers } from './open-route-scope.js';

interface RouteOptions {
  readonly path?: string;
  readonly id?: string;
  readonly beforeLoad?: (args: unknown) => unknown;
  readonly loader?: unknown;
  readonly component?: unknown;
  readonly staticData?: { readonly scope?: ScopeSource };
}

/** Stands for any value: each property and each call gives it again. As text it is "1", and as a list it is empty. */
function createStandIn(): unknown {
  const special: Record<symbol, unknown> = {
    [Symbol.toPrimitive]: () => '1',
    [Symbol.iterator]: () => NONE[Symbol.iterator](),
  };
  const standIn: unknown = new Proxy(() => {}, {
    get: (_, key) => (key === 'then' ? undefined : (typeof key === 'symbol' && special[key]) || standIn),
    apply: () => standIn,
  });
  return standIn;
}

/** Calls `beforeLoad` as far as its `openRouteScope`, to learn what that is given. */
async function scopeOpenedBy(beforeLoad: (args: unknown) => unknown): Promise<ScopeTree | undefined> {
  const standIn = createStandIn();
  const buildLocation = (): unknown => standIn;
  let tree: ScopeTree | undefined;
  openers.set(buildLocation, (_, { values, ...options }) => {
    tree = { ...options, provides: values.map(idOf) as ScopeTree['provides'] };
    throw new Error('verifyRoutes() stops beforeLoad here.');
  });
  try {
    await beforeLoad({
      ...Object.fromEntries(['context', 'search', 'location', 'navigate', 'routeId'].map((key) => [key, standIn])),
      params: new Proxy({}, { get: () => '1' }),
      matches: [],
      cause: 'enter',
      preload: false,
      abortController: new AbortController(),
      buildLocation,
    });
  } catch (error) {
    if (!tree) throw error;
  }
  return tree;
}

/** Whether nothing at or below `route` could use a scope, as with one that only redirects. */
function isBare({ options, children, lazyFn }: AnyRoute): boolean {
  const { loader, component } = options as RouteOptions;
  return !(loader ?? component ?? lazyFn ?? children);
}

/** The scopes that `route` opens directly below its parent's. One route at a time, so problems keep their order. */
async function treesOf(route: AnyRoute, problems: Problem[]): Promise<ScopeTree[]> {
  const { path, id, beforeLoad, staticData } = route.options as RouteOptions;
  const declared = staticData?.scope;
  let tree = declared && (SCOPE_TREE in declared ? declared[SCOPE_TREE] : declared);
  try {
    tree ??= beforeLoad && (await scopeOpenedBy(beforeLoad));
  } catch (error) {
    if ((isRedirect(error) || isNotFound(error)) && isBare(route)) return [];
    const label = (path ?? id) ? `the route "${path ?? id}"` : 'the root route';
    const message =
      `The beforeLoad of ${label} threw before it opened a scope: ${describe(error)}\n` +
      'If it needs real arguments, describe its scope as staticData: { scope: { modules, provides } }, or {} for none.';
    problems.push({ code: 'INVALID', path: [], message });
    return [];
  }
  const below: ScopeTree[] = [];
  for (const child of Object.values<AnyRoute>(route.children ?? NONE)) below.push(...(await treesOf(child, problems)));
  return tree ? [{ ...tree, children: [...(tree.children ?? NONE), ...below] }] : below;
}

/**
 * `verify` for a route tree: finds every problem in the wiring of `root` and of the routes' scopes. It calls each
 * `beforeLoad` with stand-ins, up to its `openRouteScope`, unless the route has `staticData: { scope }`. It runs no
 * loader and builds no service.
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
