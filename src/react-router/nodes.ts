import type { DataRouteObject, RouteObject } from 'react-router';
import type { RouteNode } from './route-node.js';

/** The router copies its routes, and a symbol key goes along with each copy. */
export const NODE: unique symbol = Symbol('scopewell');

export function nodeOf(route: RouteObject): RouteNode | undefined {
  return (route as { [NODE]?: RouteNode })[NODE];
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
