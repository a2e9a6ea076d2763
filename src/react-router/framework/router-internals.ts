import { useContext } from 'react';
import * as Router from 'react-router';
import type { DataRouter } from 'react-router';
import { invalid } from '../../core/internal.js';
import type { RouteModules } from './types.js';

// Framework mode makes the router itself and has no public way to reach it. Nor is middleware told its route, or
// whether a navigation or a fetcher runs it, and those decide how long a scope lives. So this file reads its contexts.

/** The browser's router. A server's render has none to follow. */
export function useBrowserRouter(): DataRouter | undefined {
  const context = useContext(Router.UNSAFE_DataRouterContext);
  if (context) return context.static ? undefined : context.router;
  throw invalid(
    'A component from wrap() is not under a router of the react-router that scopewell imports. ' +
      'Export it from a route module, and look for a second copy of react-router.',
  );
}

/** The route that this element belongs to, which in a kept outlet may be matched no longer. */
export function useRouteId(): string {
  return useContext(Router.UNSAFE_RouteContext).matches.at(-1)?.route.id ?? '';
}

/** On a server every route's module, and in the browser those that have been loaded. */
export function useRouteModules(): RouteModules {
  return useContext(Router.UNSAFE_FrameworkContext)?.routeModules ?? {};
}

/** Whether this page has had a hot update since it loaded. */
export function hasHotUpdated(): boolean {
  return (globalThis as { __reactRouterHdrActive?: boolean }).__reactRouterHdrActive !== undefined;
}
