import * as React from 'react';

// React has no public way to ask what it is doing, so this file reads its current dispatcher. Each
// answer has a default that keeps ordinary use right if that should ever move.

interface Dispatcher {
  readonly useState: unknown;
  readonly useEffect: unknown;
  readonly useInsertionEffect: unknown;
}

interface Internals {
  readonly H?: Dispatcher | null;
  readonly actQueue?: unknown;
  readonly ReactCurrentDispatcher?: { readonly current: Dispatcher | null };
  readonly ReactCurrentActQueue?: { readonly current: unknown };
  readonly ReactCurrentOwner?: { readonly current: object | null };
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

/** What the two calls of a component under React 18's StrictMode have in common. */
export function strictTwin(): object | undefined {
  return (process.env.NODE_ENV !== 'production' && internals.ReactCurrentOwner?.current) || undefined;
}
