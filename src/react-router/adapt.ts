import { createElement, type ComponentType, type ReactNode } from 'react';
import type { RouteObject, ShouldRevalidateFunction } from 'react-router';
import { checkList, ignore } from '../core/internal.js';
import { ChildRoute, RouterPage, ScopedRoute } from './elements.js';
import { reloadForNewScope, scopeHandler, scopeMiddleware } from './handlers.js';
import { NODE, nodeOf } from './nodes.js';
import { RouteNode } from './route-node.js';
import type { Tracker } from './tracker.js';
import type { LazyObject, ScopedMiddleware, ScopedRouteObject } from './types.js';

type Properties = Record<string, unknown>;

/** Rewrites one property of a route for the router. It is also asked for the default of one that is absent. */
type Adapter = (key: string, value: unknown) => unknown;

/** The router turns each component into an element. Doing that first leaves one form to wrap. */
const ELEMENT_KEYS = new Map([
  ['Component', 'element'],
  ['ErrorBoundary', 'errorElement'],
  ['HydrateFallback', 'hydrateFallbackElement'],
]);

/** What a route needs from us even if it has none of its own. */
const DEFAULTED_KEYS = ['element', 'shouldRevalidate', 'loader'];

function adapterFor(tracker: Tracker, node: RouteNode, isOutermost: boolean): Adapter {
  function wrap(element: ReactNode, standsIn: boolean): ReactNode {
    const hasWork = !standsIn && (node.mayHaveScope || isOutermost || node.route.children);
    if (!element && !hasWork) return element;
    const scoped = createElement(ScopedRoute, { tracker, node, standsIn }, element || createElement(ChildRoute));
    return isOutermost ? createElement(RouterPage, { tracker }, scoped) : scoped;
  }

  return (key, value) => {
    if (ELEMENT_KEYS.has(key))
      return wrap(value ? createElement(value as ComponentType) : undefined, key !== 'Component');
    // A server's render cannot set the status, so a parser needs a loader to fail in.
    if (key === 'loader' && tracker.isStatic && node.scope?.values?.length) value ??= () => null;
    switch (key) {
      case 'element':
      case 'errorElement':
      case 'hydrateFallbackElement':
        return wrap(value as ReactNode, key !== 'element');
      case 'loader':
      case 'action':
        return typeof value === 'function' ? scopeHandler(tracker, node, key, value as () => unknown) : value;
      case 'middleware':
        return value && scopeMiddleware(tracker, node, value as ScopedMiddleware[]);
      case 'shouldRevalidate':
        return reloadForNewScope(tracker, node, value as ShouldRevalidateFunction | undefined);
      default:
        return value;
    }
  };
}

/** Maps the properties that are set, under their names for the router. As there, a component beats an element. */
function mapProperties(source: object, map: Adapter): Properties {
  const entries = Object.entries(source).filter(([, value]) => value !== undefined && value !== null);
  entries.sort(([a], [b]) => Number(ELEMENT_KEYS.has(a)) - Number(ELEMENT_KEYS.has(b)));
  return Object.fromEntries(entries.map(([key, value]) => [ELEMENT_KEYS.get(key) ?? key, map(key, value)]));
}

function addDefaults(target: Properties, other: Properties, adapt: Adapter): Properties {
  for (const key of DEFAULTED_KEYS) {
    const value = key in target || key in other ? undefined : adapt(key, undefined);
    if (value) target[key] = value;
  }
  return target;
}

function adaptLazyObject(lazy: LazyObject, node: RouteNode, adapt: Adapter): Properties {
  return mapProperties(lazy, (key, load) =>
    key === 'scope' && node.undecided
      ? // The router can lose this failure, so the route's loader or element throws it instead.
        () => node.load().then(ignore, ignore)
      : async () => adapt(key, await (load as () => unknown)()),
  );
}

function adaptRoute(tracker: Tracker, node: RouteNode, isOutermost: boolean): RouteObject {
  const { lazy, children, ...own } = node.route;
  const adapt = adapterFor(tracker, node, isOutermost);
  const route = mapProperties(own, adapt);
  if (typeof lazy === 'function') {
    route['lazy'] = async () => addDefaults(mapProperties((await node.load()) ?? {}, adapt), route, adapt);
  } else {
    const lazyProperties = lazy && (route['lazy'] = adaptLazyObject(lazy, node, adapt));
    addDefaults(route, lazyProperties ?? {}, adapt);
  }
  if (children)
    route['children'] = children.map((child) => adaptRoute(tracker, new RouteNode(child, () => node, tracker), false));
  return { ...route, [NODE]: node } as RouteObject;
}

/** Makes plain routes for the router: outermost ones, or children for the route with the id `parentId`. */
export function adaptRoutes(
  tracker: Tracker,
  routes: readonly ScopedRouteObject[],
  parentId?: string | null,
): RouteObject[] {
  checkList(routes, 'routes');
  let parent: RouteNode | undefined;
  const findParent = (): RouteNode | undefined =>
    parentId ? (parent ??= nodeOf(tracker.router?.manifest[parentId])) : undefined;
  return routes.map((route) => adaptRoute(tracker, new RouteNode(route, findParent, tracker), !parentId));
}
