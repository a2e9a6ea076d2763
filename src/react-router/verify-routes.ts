import { checkList, NONE, type Problem, type RootScopeTree, type ScopeTree } from '../core/internal.js';
import { verify } from '../core/index.js';
import { checkRootTree, problemOf, treesFor } from '../routing/verifying.js';
import { RouteNode } from './route-node.js';
import { paramsOf } from './route-scope.js';
import type { ScopedRouteObject } from './types.js';

/** The scopes that `routes` open directly below their parent's. Loads one at a time, so problems keep their order. */
async function treesOf(
  routes: readonly ScopedRouteObject[],
  parent: RouteNode | undefined,
  problems: Problem[],
): Promise<ScopeTree[]> {
  const trees: ScopeTree[] = [];
  for (const route of routes) {
    try {
      trees.push(...(await treesOfRoute(new RouteNode(route, () => parent), problems)));
    } catch (error) {
      problems.push(problemOf(error));
    }
  }
  return trees;
}

async function treesOfRoute(node: RouteNode, problems: Problem[]): Promise<ScopeTree[]> {
  if (node.undecided) await node.load();
  for (const param of paramsOf(node.scope)) {
    try {
      node.checkParam(param);
    } catch (error) {
      problems.push(problemOf(error));
    }
  }
  const below = await treesOf(node.route.children ?? NONE, node, problems);
  const { name, modules, values, children } = node.scope ?? {};
  return node.scope ? treesFor({ name, modules, values, children }, below) : below;
}

/**
 * `verify` for a route tree: finds every problem in the wiring of `root` and of the routes' scopes. It loads
 * `lazy` routes, and runs no loader and builds no service.
 *
 * @example
 * expect(await verifyRoutes({ modules: [app] }, routes)).toEqual([]);
 */
export async function verifyRoutes(root: RootScopeTree, routes: readonly ScopedRouteObject[]): Promise<Problem[]> {
  checkRootTree(root);
  checkList(routes, 'routes');
  const problems: Problem[] = [];
  const children = [...(root.children ?? NONE), ...(await treesOf(routes, undefined, problems))];
  return [...problems, ...verify({ ...root, children })];
}
