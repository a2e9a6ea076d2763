import * as React from 'react';
import { Caller } from './caller.js';
import { Handle } from './handle.js';

// React has no public way to ask what it is doing, so this file reads its dispatcher and fibers. Each
// answer has a default that keeps ordinary use right if that should ever move.

interface Dispatcher {
  readonly useState: unknown;
  readonly useEffect: unknown;
  readonly useInsertionEffect: unknown;
}

interface Hook {
  readonly next: Hook | null;
  readonly memoizedState?: { readonly current?: unknown } | null;
  readonly queue?: { readonly getSnapshot?: () => unknown } | null;
}

interface Fiber {
  readonly tag: number;
  readonly return: Fiber | null;
  readonly child: Fiber | null;
  readonly sibling: Fiber | null;
  readonly alternate: Fiber | null;
  readonly key: string | null;
  readonly index: number;
  readonly stateNode: object | undefined;
  readonly memoizedState: Hook | null;
}

interface Root {
  readonly current: Fiber;
  readonly suspendedLanes: number;
}

interface Internals {
  readonly A?: { getOwner?(): Fiber | null } | null;
  readonly H?: Dispatcher | null;
  readonly actQueue?: unknown[] | null;
  readonly ReactCurrentDispatcher?: { readonly current: Dispatcher | null };
  readonly ReactCurrentActQueue?: { readonly current: unknown[] | null };
  readonly ReactCurrentOwner?: { readonly current: Fiber | null };
}

// Looked up through a variable, because a bundler rejects the import of a name that one version lacks.
const exported: Record<string, unknown> = { ...React };
const internals = (exported['__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE'] ??
  exported['__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED'] ??
  {}) as Internals;

/** The versions with `<Activity>` are also those that clean up insertion effects in a hidden tree. */
export const hasActivity: boolean = 'Activity' in exported;

/** React 19 renders a tree again straight after it has suspended, to start the loads of the siblings that it skipped. */
export const prerenders: boolean = 'use' in exported;

/** Outside a component, every hook is the same throwing function. */
export function activeDispatcher(): Dispatcher | undefined {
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

/** The work that `act()` will do in one go, while it is running. */
export function actQueue(): readonly unknown[] | null | undefined {
  return process.env.NODE_ENV !== 'production'
    ? (internals.actQueue ?? internals.ReactCurrentActQueue?.current)
    : undefined;
}

/** The React root of a class component. Two roots that render the same are alike in all that is public. */
export function rootOf(component: object): object | undefined {
  let fiber = (component as Partial<Record<string, Fiber>>)['_reactInternals'];
  while (fiber?.return) fiber = fiber.return;
  return fiber?.stateNode;
}

/** Development only: React's record of the component that is rendering in a browser. */
export function activeFiber(): Fiber | null | undefined {
  return isServer() ? undefined : (internals.A?.getOwner?.() ?? internals.ReactCurrentOwner?.current);
}

/** Development only: where the running hook is in the tree, which StrictMode and `act()` keep as they repeat a render. */
export function renderingPlace(caller: Caller, isHydrating: boolean): Whereabouts | undefined {
  const fiber = activeFiber();
  const whereabouts = fiber ? placeOf(fiber, caller) : undefined;
  // Hydration reads the server's snapshots, which `hasStaleStore` would take for earlier values.
  if (isHydrating) fibers.delete(caller);
  return whereabouts;
}

/** The React root of each provider. */
export const reactRoots: WeakMap<Caller, object | undefined> = new WeakMap();

/** The React root that `handle` is in. */
export function rootAround(handle: Handle): object | undefined {
  let top = handle;
  while (top.parent) top = top.parent;
  return reactRoots.get(top.caller);
}

/** The fiber after this one in the order of rendering. Where React has done no work, both trees have the same children. */
function nextFiber(fiber: Fiber): Fiber | null | undefined {
  if (fiber.child && fiber.child !== fiber.alternate?.child) return fiber.child;
  let at: Fiber | null = fiber;
  while (at && !at.sibling) at = at.return;
  return at?.sibling;
}

/** Goes through the callers from `start` on, and gives the fiber of the first that passes `test`. */
function findCaller(start: Fiber | null | undefined, test: (caller: Caller) => unknown): Fiber | undefined {
  for (let fiber = start; fiber; fiber = nextFiber(fiber)) {
    // Only a function component's state is a list of hooks.
    for (let hook = fiber.stateNode ? null : fiber.memoizedState; hook; hook = hook.next) {
      const caller = hook.memoizedState?.current;
      if (caller instanceof Caller && test(caller)) return fiber;
    }
  }
  return undefined;
}

/** The callers in the tree that `root` is rendering. */
export function callersIn(root: Partial<Root>): WeakSet<Caller> {
  const callers = new WeakSet<Caller>();
  findCaller(root.current?.alternate, (caller) => void callers.add(caller));
  return callers;
}

/** The next caller to render is seldom far from the last, so a whole render costs about one search. */
let lastFound: WeakRef<Fiber> | undefined;

/** After a commit, a search from there would go through the rest of the page. */
export function forgetLastFound(): void {
  lastFound = undefined;
}

/** Where the caller of `handle`, which is rendering, is in the tree. It works in any build. */
export function findSite(handle: Handle): Whereabouts | undefined {
  const root: Partial<Root> | undefined = rootAround(handle);
  const isIt = (caller: Caller): boolean => caller === handle.caller;
  const fiber = root && (findCaller(lastFound?.deref(), isIt) ?? findCaller(root.current?.alternate, isIt));
  lastFound = fiber && new WeakRef(fiber);
  return fiber && placeOf(fiber, handle.caller);
}

/** Two paths to a caller. Its position ignores keys, so a retry has the same one even if a `key` is new each time. */
type Whereabouts = [place: string, position: string];

/** The fiber in which a caller was last found. */
const fibers = new WeakMap<Caller, Fiber>();

function placeOf(fiber: Fiber, caller: Caller): Whereabouts {
  if (!caller.isMounted) fibers.set(caller, fiber);
  let place = '';
  let position = '';
  // When React calls a component again, as StrictMode does, the list has the later hooks too.
  for (let hook = fiber.memoizedState; hook && hook.memoizedState?.current !== caller; hook = hook.next) {
    if (hook.memoizedState?.current instanceof Caller) place += '.';
  }
  for (let at: Fiber | null = fiber; at; at = at.return) {
    place += `/${at.key ?? at.index}`;
    position += `/${at.index}`;
  }
  return [place, position];
}

function hasChanged({ memoizedState: read, queue }: Hook): boolean {
  try {
    // Our own check before the commit is no store.
    return !!queue?.getSnapshot && !(read instanceof Handle) && !Object.is(read, queue.getSnapshot());
  } catch {
    return true;
  }
}

/** Whether the last render that asked for `handle` had read a store that has changed since, with nobody subscribed. */
export function hasStaleStore({ caller }: Handle): boolean {
  for (let fiber: Fiber | null | undefined = fibers.get(caller); fiber && !fiber.alternate; fiber = fiber.return) {
    let hook = fiber.stateNode ? null : fiber.memoizedState;
    for (; hook && hook.memoizedState?.current !== caller; hook = hook.next) if (hasChanged(hook)) return true;
  }
  return false;
}

const SUSPENSE = 13;

/** Whether React is waiting for a promise before it shows a place in the tree. A transition waits with no fallback. */
export type IsWaiting = (how: 'behind a fallback' | 'in any way') => boolean;

function isWaitingAt(weakRoot: WeakRef<Root>, boundaries: WeakSet<Fiber>, how: Parameters<IsWaiting>[0]): boolean {
  const root = weakRoot.deref();
  if (how === 'in any way' && root?.suspendedLanes) return true;
  const unseen = [root?.current];
  for (let fiber; (fiber = unseen.pop());) {
    if (fiber.memoizedState && (boundaries.has(fiber) || boundaries.has(fiber.alternate as Fiber))) return true;
    for (let { child } = fiber; child; child = child.sibling) unseen.push(child);
  }
  return false;
}

/** Development only: a way to ask later about the place of the rendering component. It keeps nothing alive. */
export function watchWaiting(): IsWaiting | undefined {
  const boundaries = new WeakSet<Fiber>();
  let fiber = activeFiber();
  for (; fiber?.return; fiber = fiber.return) if (fiber.tag === SUSPENSE) boundaries.add(fiber);
  return fiber?.stateNode && isWaitingAt.bind(undefined, new WeakRef(fiber.stateNode as Root), boundaries);
}
