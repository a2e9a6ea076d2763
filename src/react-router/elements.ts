import { createElement, useEffect, type ReactNode } from 'react';
import { ignore, NONE } from '../core/internal.js';
import type { Lease } from '../react/lease.js';
import { useCommitEffect } from '../react/mounting.js';
import { provideLease } from '../react/scope.js';
import { useLease, useMountedEffect, useParent } from '../react/use-lease.js';
import type { Pages } from './pages.js';
import type { RouteNode } from './route-node.js';
import { useRenderedState } from './router-context.js';
import type { Visit } from './visit.js';

interface PageProps {
  readonly pages: Pages;
  readonly children?: ReactNode;
}

interface RouteProps extends PageProps {
  readonly node: RouteNode;
  /** An error boundary or a fallback has to show even if the route's scope cannot be opened. */
  readonly standsIn: boolean;
}

/** Goes around each outermost route, to tell `pages` how far React has come. */
export function RouterPage({ pages, children }: PageProps): ReactNode {
  const page = pages.render(useRenderedState());
  // Between them, these two outlast every way of hiding a tree.
  useMountedEffect(() => pages.show(page), [pages, page]);
  useEffect(() => pages.show(page), [pages, page]);
  useCommitEffect(pages.follow, [pages]);
  return children;
}

function borrowVisit(lease: Lease): void {
  lease.owner = (lease.subject as Visit).owner;
  lease.end = ignore;
}

/** Only a lease that commits is ever ended, so only then may it hold its visit. */
function holdVisit(lease: Lease): void {
  if (lease.end !== ignore) return;
  const visit = lease.subject as Visit;
  visit.hold();
  lease.end = () => visit.release();
}

function VisitScope({ visit, children }: { visit: Visit; children?: ReactNode }): ReactNode {
  const lease = useLease(borrowVisit, useParent('A route with a scope'), visit, NONE, NONE);
  useMountedEffect(() => holdVisit(lease), [lease]);
  return provideLease(lease, NONE, children);
}

/** Makes a route's scope the nearest one for `children`. */
export function ScopedRoute({ pages, node, standsIn, children }: RouteProps): ReactNode {
  const state = useRenderedState();
  const visit = pages.render(state).reach(node, state.matches[0]?.params ?? {});
  if (visit?.failure && !standsIn) throw visit.failure.error;
  return visit?.owner && visit.node === node ? createElement(VisitScope, { visit }, children) : children;
}
