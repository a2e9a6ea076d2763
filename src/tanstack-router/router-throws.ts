import { DefaultGlobalNotFound, isNotFound, isRedirect, type AnyRoute, type AnyRouter } from '@tanstack/react-router';
import { createElement, type ComponentType, type ReactNode } from 'react';
import { noteThrow } from '../routing/follow-throws.js';
import type { Match } from './open-route-scope.js';

/** The `passThrough` of a router's root scope. */
export function passesToRouter(thrown: unknown): boolean {
  return noteThrow(thrown, isRedirect(thrown) || isNotFound(thrown));
}

/** Does for a `redirect()` or a `notFound()` from the render of `match` what the router does for one from a loader. */
export async function followThrow(router: AnyRouter, match: Match | undefined, thrown: unknown): Promise<ReactNode> {
  if (isRedirect(thrown)) {
    // A page that is being left has no say in where the user goes.
    const isWanted = router.matchRoutes(router.latestLocation).some(({ id }) => id === match?.id);
    if (isWanted) await router.navigate({ ...thrown.options, replace: true });
    return null;
  }
  const notFound = thrown as { routeId?: string };
  let route = (router.routesById as Record<string, AnyRoute | undefined>)[notFound.routeId ?? match?.routeId ?? ''];
  while (route && !route.options.notFoundComponent) route = route.parentRoute as AnyRoute | undefined;
  // In a render the router catches it only for that very route, and never with its default component.
  if (route) throw { ...notFound, routeId: route.id as string };
  const NotFound = router.options.defaultNotFoundComponent ?? DefaultGlobalNotFound;
  return createElement(NotFound as ComponentType<object>, notFound);
}
