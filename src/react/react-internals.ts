import * as React from 'react';
import { inMicrotask } from '../core/internal.js';

// All that production reads of React's internals: whether React is rendering, and where in its tree.

interface Dispatcher {
  readonly useState: unknown;
  readonly useEffect: unknown;
  readonly useInsertionEffect: unknown;
}

export interface Hook {
  readonly next: Hook | null;
  readonly memoizedState?: { readonly current?: unknown } | null;
  readonly baseQueue?: unknown;
  readonly queue?: { readonly getSnapshot?: unknown } | null;
}

/** React's record of one element. One that has committed has two, and React renders into each in turn. */
export interface Fiber {
  readonly tag: number;
  readonly elementType: unknown;
  readonly key: string | null;
  readonly index: number;
  readonly return: this | null;
  readonly child: this | null;
  readonly sibling: this | null;
  readonly alternate: this | null;
  readonly stateNode: object | null;
  readonly memoizedState: Hook | null;
  readonly updateQueue?: Readonly<Record<string, unknown>> | null;
}

/** React's record of one `createRoot`. */
export interface ReactRoot {
  readonly current?: Fiber;
  /** Set while React has a render under way or scheduled. */
  readonly callbackNode?: unknown;
}

interface Internals {
  readonly A?: { getOwner?(): Fiber | null } | null;
  readonly H?: Dispatcher | null;
  readonly ReactCurrentDispatcher?: { readonly current: Dispatcher | null };
  readonly ReactCurrentOwner?: { readonly current: Fiber | null };
}

const CLASS = 1;
const ROOT = 3;

// Looked up through a variable, because a bundler rejects the import of a name that one version lacks.
const exported: Record<string, unknown> = { ...React };
const internals = (exported['__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE'] ??
  exported['__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED'] ??
  {}) as Internals;

/** The versions with `<Activity>` are also those that clean up insertion effects in a hidden tree. */
export const hasActivity: boolean = 'Activity' in exported;

export const isReact18: boolean = !('use' in exported);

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

/** Development only: React's record of the component that is rendering in a browser. */
export function activeFiber(): Fiber | null | undefined {
  return isServer() ? undefined : (internals.A?.getOwner?.() ?? internals.ReactCurrentOwner?.current);
}

/** The React root that `fiber` is in. It has none once React has removed an element above it. */
export function reactRootOf(fiber: Fiber | undefined): ReactRoot | undefined {
  while (fiber?.return) fiber = fiber.return;
  return fiber?.tag === ROOT ? (fiber.stateNode as ReactRoot) : undefined;
}

/** The fiber of a class component. A server has none. */
export function fiberOf(component: object): Fiber | undefined {
  return (component as Partial<Record<string, Fiber>>)['_reactInternals'];
}

/** Whether React may yet get to something in `root` without being woken. */
export function isBusy(root: ReactRoot | undefined): boolean {
  return !!root?.callbackNode;
}

/** The committed state and the last update of each component from `fiber` up. A retry runs updates again, but adds none. */
export function stateAbove(fiber: Fiber | null | undefined): unknown[] {
  const marks: unknown[] = [];
  for (let at = fiber; at; at = at.return) {
    const { tag, memoizedState: first, updateQueue } = at.alternate ?? {};
    if (tag === CLASS || tag === ROOT) marks.push(first, updateQueue?.['lastBaseUpdate']);
    else for (let hook = first; hook; hook = hook.next) if (hook.queue) marks.push(hook.memoizedState, hook.baseQueue);
  }
  return marks;
}

/** A component's own state, which one of its hooks holds as `current`. A search notes there where it was found. */
export interface Findable {
  fiber?: Fiber | undefined;
  hookIndex?: number;
}

/** The fiber after this one in the order of rendering. Where React has done no work, both trees have the same children. */
function nextFiber(fiber: Fiber): Fiber | null | undefined {
  if (fiber.child && fiber.child !== fiber.alternate?.child) return fiber.child;
  let at: Fiber | null = fiber;
  while (at && !at.sibling) at = at.return;
  return at?.sibling;
}

/** Finds `state` from `start` on, and says whether it has. */
function search(state: Findable, start: Fiber | null | undefined): boolean {
  for (let fiber = start; fiber; fiber = nextFiber(fiber)) {
    // Only a function component's state is a list of hooks.
    for (let hook = fiber.stateNode ? null : fiber.memoizedState, index = 0; hook; hook = hook.next, index++) {
      if (hook.memoizedState?.current !== state) continue;
      state.fiber = fiber;
      state.hookIndex = index;
      return true;
    }
  }
  return false;
}

/** Whether the tree that `root` last worked on has `state`. If not, React cannot commit what that was given. */
export function isInUnfinishedTree(state: Findable, root: ReactRoot | undefined): boolean {
  return search(state, root?.current?.alternate);
}

/** The next find is seldom far from the last, so a whole render costs about one pass through its tree. */
let lastFind: Findable | undefined;

export function forgetLastFind(): void {
  lastFind = undefined;
}

/**
 * Finds `state`, whose component is rendering, in the unfinished tree of `root`. If it does not come after the last
 * find, React has begun another render, and `onNewRender` is called.
 */
export function find(state: Findable, root: ReactRoot | undefined, onNewRender: () => void): void {
  const { fiber, hookIndex = 0 } = lastFind ?? {};
  if (!lastFind) inMicrotask(forgetLastFind);
  lastFind = state;
  const isAhead = search(state, fiber);
  if (!isAhead || (state.fiber === fiber && (state.hookIndex as number) <= hookIndex)) onNewRender();
  if (!isAhead) search(state, root?.current?.alternate);
}

const typeNumbers = new WeakMap<object, number>();
let typeCount = 0;

function typeOf({ elementType: type, tag }: Fiber): string {
  // The content and the fallback of a Suspense boundary have no type, and the same index.
  if (Object(type) !== type) return type ? `<${String(type as string | symbol)}` : `#${tag}`;
  if (!typeNumbers.has(type as object)) typeNumbers.set(type as object, typeCount++);
  return String(typeNumbers.get(type as object));
}

/** Where a caller is. Its place is React's path of types and keys; its position leaves both out. */
export type Site = readonly [place: string, position: string];

export function siteIn(fiber: Fiber, hookIndex: number | undefined): Site {
  let place = String(hookIndex);
  let position = place;
  for (let at: Fiber | null = fiber; at; at = at.return) {
    place += `/${typeOf(at)}:${at.key === null ? at.index : JSON.stringify(at.key)}`;
    position += `/${at.index}`;
  }
  return [place, position];
}
