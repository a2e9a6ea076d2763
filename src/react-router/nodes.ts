import type { DataRouteObject, RouteObject } from 'react-router';
import type { RouteNode } from './route-node.js';

/** The router copies its routes, and a symbol key goes along with each copy. */
export const NODE: unique symbol = Symbol('scopewell');

export function nodeOf(route: RouteObject): RouteNode | undefined {
  return (route as { [NODE]?: RouteNode })[NODE];
}

export function findNode(routes: readonly DataRouteObject[] | undefined, id: string): RouteNode | undefined {
  for (const route of routes ?? []) {
    const node = route.id === id ? nodeOf(route) : findNode(route.children, id);
    if (node) return node;
  }
  return undefined;
}
