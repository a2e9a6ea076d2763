import type { Params, RouteObject } from 'react-router';
import type { ScopeRequest } from '../routing/kept-scope.js';
import type { RouteNode } from './route-node.js';

/** The router copies its routes, and a symbol key goes along with each copy. */
export const NODE: unique symbol = Symbol('scopewell');

export function nodeOf(route: RouteObject | undefined): RouteNode | undefined {
  return (route as { [NODE]?: RouteNode } | undefined)?.[NODE];
}

/** Asks for all the scopes of a URL's matches. */
export function requestsOf(matches: readonly { route: RouteObject; params: Params }[]): ScopeRequest[] {
  const last = matches.findLast(({ route }) => nodeOf(route));
  return (last && nodeOf(last.route)?.requests(last.params)) ?? [];
}
