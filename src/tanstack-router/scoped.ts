import { useMatch, useRouter } from '@tanstack/react-router';
import { createElement, useState, type ComponentType, type FunctionComponent, type ReactNode } from 'react';
import { isObject, ownerOf, wrongArgument, type ServiceScope } from '../core/internal.js';
import { ContainerProvider } from '../react/internal.js';
import { FollowThrows } from '../routing/follow-throws.js';
import { LendScope, useHasProvider } from '../routing/lend-scope.js';
import { useRootCheck } from '../routing/use-root-check.js';
import type { Match } from './open-route-scope.js';
import { followThrow } from './router-throws.js';
import { keptScopeOf, scopeOfMatch } from './tracker.js';

/** The `context.scope` of the nearest match. A page that outlives its match keeps the last one. */
function useMatchScope(match: Match | undefined): ServiceScope | undefined {
  const [last, setLast] = useState(match?.context?.scope);
  const scope = match ? scopeOfMatch(match) : last;
  if (scope !== last) setLast(scope);
  return scope as ServiceScope | undefined;
}

function MatchScope({ children }: { children?: ReactNode }): ReactNode {
  const router = useRouter();
  const match = useMatch({ strict: false, shouldThrow: false }) as Match | undefined;
  const { scope: root } = (router.options.context ?? {}) as { scope?: ServiceScope };
  const scope = useMatchScope(match);
  const kept = keptScopeOf(scope);
  const hasProvider = useHasProvider();
  useRootCheck(root && ownerOf(root));
  // A pending component has no scope to show until `beforeLoad` has returned.
  if (match?.status === 'pending' && match.isFetching === 'beforeLoad') return null;
  const follow = (thrown: unknown): Promise<ReactNode> => followThrow(router, match, thrown);
  const page = createElement(FollowThrows, { resetKey: match, follow }, children);
  const lent = createElement(LendScope, { scope: kept }, page);
  if (scope && !kept && scope !== root) return createElement(ContainerProvider, { scope }, lent);
  return root && !hasProvider ? createElement(ContainerProvider, { scope: root }, lent) : lent;
}

const wrappers = /* @__PURE__ */ new WeakSet<object>();

/**
 * Gives a route's `component`, `pendingComponent`, `errorComponent` or `notFoundComponent` the route's scope, which
 * it holds for as long as it is mounted.
 *
 * @example
 * component: scoped(OrderPage),
 */
export function scoped<Props extends object>(Component: ComponentType<Props>): FunctionComponent<Props> {
  if (!isObject(Component) || 'props' in Component) throw wrongArgument('scoped()', 'a component', Component);
  if (wrappers.has(Component)) return Component as FunctionComponent<Props>;
  function Scoped(props: Props): ReactNode {
    return createElement(MatchScope, null, createElement(Component, props));
  }
  wrappers.add(Scoped);
  // How the router loads a `lazyRouteComponent` ahead of its render.
  return Object.defineProperty(Scoped, 'preload', { get: () => (Component as { preload?: unknown }).preload });
}
