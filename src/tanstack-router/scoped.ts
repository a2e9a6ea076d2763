import { useMatch, useRouter } from '@tanstack/react-router';
import { createElement, useState, type ComponentType, type FunctionComponent, type ReactNode } from 'react';
import { isObject, wrongArgument, type ServiceScope } from '../core/internal.js';
import { ContainerProvider } from '../react/internal.js';
import { LendScope, useHasProvider } from '../routing/lend-scope.js';
import type { Match } from './open-route-scope.js';
import { keptScopeOf } from './tracker.js';

/** The `context.scope` of the nearest match. A page that outlives its match keeps the last one. */
function useMatchScope(): ServiceScope | undefined {
  const match = useMatch({ strict: false, shouldThrow: false }) as Match | undefined;
  const [last, setLast] = useState(match?.context?.scope);
  const scope = match ? match.context?.scope : last;
  if (scope !== last) setLast(scope);
  return scope as ServiceScope | undefined;
}

function MatchScope({ children }: { children?: ReactNode }): ReactNode {
  const { scope: root } = (useRouter().options.context ?? {}) as { scope?: ServiceScope };
  const scope = useMatchScope();
  const kept = keptScopeOf(scope);
  const hasProvider = useHasProvider();
  const lent = createElement(LendScope, { scope: kept }, children);
  if (scope && !kept && scope !== root) return createElement(ContainerProvider, { scope }, lent);
  return root && !hasProvider ? createElement(ContainerProvider, { scope: root }, lent) : lent;
}

/**
 * Gives a route's `component`, `errorComponent` or `notFoundComponent` the route's scope, which it holds for as long
 * as it is mounted.
 *
 * @example
 * component: scoped(OrderPage),
 */
export function scoped<Props extends object>(Component: ComponentType<Props>): FunctionComponent<Props> {
  if (!isObject(Component) || 'props' in Component) throw wrongArgument('scoped()', 'a component', Component);
  function Scoped(props: Props): ReactNode {
    return createElement(MatchScope, null, createElement(Component, props));
  }
  // How the router loads a `lazyRouteComponent` ahead of its render.
  return Object.defineProperty(Scoped, 'preload', { get: () => (Component as { preload?: unknown }).preload });
}
