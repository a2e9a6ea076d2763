import * as React from 'react';

// React has no public way to ask what it is doing, so this file reads its current dispatcher. Each
// answer has a default that keeps ordinary use right if that should ever move.

interface Dispatcher {
  readonly useState: unknown;
  readonly useEffect: unknown;
  readonly useInsertionEffect: unknown;
}

interface Hook {
  readonly next: Hook | null;
}

interface Fiber {
  readonly return: Fiber | null;
  readonly key: string | null;
  readonly index: number;
  readonly stateNode: object | undefined;
  readonly memoizedState: Hook | null;
}

interface Internals {
  readonly A?: { getOwner?(): Fiber | null } | null;
  readonly H?: Dispatcher | null;
  readonly actQueue?: unknown;
  readonly ReactCurrentDispatcher?: { readonly current: Dispatcher | null };
  readonly ReactCurrentActQueue?: { readonly current: unknown };
  readonly ReactCurrentOwner?: { readonly current: Fiber | null };
}

// Looked up through a variable, because a bundler rejects the import of a name that one version lacks.
const exported: Record<string, unknown> = { ...React };
const internals = (exported['__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE'] ??
  exported['__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED'] ??
  {}) as Internals;

/** The versions with `<Activity>` are also those that clean up insertion effects in a hidden tree. */
export const hasActivity: boolean = 'Activity' in exported;

/** Outside a component, every hook is the same throwing function. */
function activeDispatcher(): Dispatcher | undefined {
  const dispatcher = internals.H ?? internals.ReactCurrentDispatcher?.current;
  return dispatcher && dispatcher.useState !== dispatcher.useEffect ? dispatcher : undefined;
}

export function isRendering(): boolean {
  return !!activeDispatcher();
}

/** A server's effects are all the same empty function. That also tells a server that has a fake DOM. */
export function isServer(): boolean {
  const dispatcher = activeDispatcher();
  return dispatcher ? dispatcher.useEffect === dispatcher.useInsertionEffect : typeof window === 'undefined';
}

/** Whether `act()` is running React's work, which it does in one go. */
export function isActing(): boolean {
  return process.env.NODE_ENV !== 'production' && !!(internals.actQueue ?? internals.ReactCurrentActQueue?.current);
}

/** React's development build says which component is rendering. Its production build does not. */
function renderingFiber(): Fiber | null | undefined {
  return isServer() ? undefined : (internals.A?.getOwner?.() ?? internals.ReactCurrentOwner?.current);
}

/** Development only: the React root that is rendering. */
export function renderingRoot(): object | undefined {
  let fiber = renderingFiber();
  while (fiber?.return) fiber = fiber.return;
  return fiber?.stateNode;
}

/** Development only: where the running hook is in the tree, which StrictMode and `act()` keep as they repeat a render. */
export function renderingPosition(): string | undefined {
  const fiber = renderingFiber();
  if (!fiber) return undefined;
  let position = '';
  for (let hook = fiber.memoizedState; hook; hook = hook.next) position += '.';
  for (let at: Fiber | null = fiber; at; at = at.return) position += `/${at.key ?? at.index}`;
  return position;
}
