import type { DataRouteObject, Params, RouteObject } from 'react-router';
import type { ScopeRequest } from '../routing/kept-scope.js';
import type { RouteNode } from './route-node.js';

/** The router copies its routes, and a symbol key goes along with each copy. */
export const NODE: unique symbol = Symbol('scopewell');

export function nodeOf(route: RouteObject): RouteNode | undefined {
  return (route as { [NODE]?: RouteNode })[NODE];
}

/** Asks for all the scopes of a URL's matches. */
export function requestsOf(matches: readonly { route: RouteObject; params: Params }[]): ScopeRequest[] {
  const last = matches.findLast(({ route }) => nodeOf(route));
  return (last && nodeOf(last.route)?.requests(last.params)) ?? [];
}

export function findRoute(
  routes: readonly DataRouteObject[] | undefined,
  isWanted: (route: DataRouteObject) => boolean,
): DataRouteObject | undefined {
  for (const route of routes ?? []) {
    const found = isWanted(route) ? route : findRoute(route.children, isWanted);
    if (found) return found;
  }
  return undefined;
}

export function findNode(routes: readonly DataRouteObject[] | undefined, id: string): RouteNode | undefined {
  const route = findRoute(routes, (each) => each.id === id);
  return route && nodeOf(route);
}
