import { createContext, createElement, useContext, useEffect, type ReactNode } from 'react';
import { useCommitEffect, useMountedEffect } from '../react/internal.js';
import { FollowThrows } from '../routing/follow-throws.js';
import type { Failure } from '../routing/kept-scope.js';
import { LendScope } from '../routing/lend-scope.js';
import { useRootCheck } from '../routing/use-root-check.js';
import type { Page } from './pages.js';
import type { RouteNode } from './route-node.js';
import { useRouterHooks } from './router-hooks.js';
import { passesToRouter } from './router-throws.js';
import { GONE, type Tracker } from './tracker.js';

const PageContext = /* @__PURE__ */ createContext<Page | undefined>(undefined);

/** Goes around each outermost route, to tell `pages` how far React has come. */
export function RouterPage({ tracker, children }: { tracker: Tracker; children?: ReactNode }): ReactNode {
  const { pages, scopes } = tracker;
  const { usePageParams } = useRouterHooks();
  const page = pages.render(usePageParams());
  useRootCheck(scopes.root);
  // Between them, these two outlast every way of hiding a tree.
  useMountedEffect(() => pages.show(page), [pages, page]);
  useEffect(() => pages.show(page), [pages, page]);
  useCommitEffect(pages.follow, [pages]);
  return createElement(PageContext.Provider, { value: page }, children);
}

/** Throws from inside `FollowThrows`, so that a redirect or a status works on a route that has no loader. */
function Fail({ error }: Failure): never {
  passesToRouter(error);
  throw error;
}

interface RouteProps {
  readonly tracker: Tracker;
  readonly node: RouteNode;
  /** An error boundary or a fallback has to show even if the route's scope cannot be opened. */
  readonly standsIn: boolean;
  readonly children?: ReactNode;
}

/** Goes around the elements of every route, with a scope or not, so that siblings can share a component. */
export function ScopedRoute({ tracker, node, standsIn, children }: RouteProps): ReactNode {
  const { useRouteParams } = useRouterHooks();
  const params = useRouteParams();
  const scope = tracker.scopeToShow(useContext(PageContext), node, params, standsIn);
  if (scope === GONE) return null;
  const failure = tracker.seeds.failureOf(scope);
  if (failure && !standsIn) children = createElement(Fail, failure);
  // It must not close over the scope, since React keeps old props.
  const follow = (thrown: unknown): Promise<null> => tracker.followThrow(node, params, thrown);
  return createElement(LendScope, { scope }, createElement(FollowThrows, { resetKey: params, follow }, children));
}

/** Stands for the element of a route that has none. An `<Outlet>` would reset the outlet context. */
export function ChildRoute(): ReactNode {
  const { useChildRoute } = useRouterHooks();
  return useChildRoute();
}
