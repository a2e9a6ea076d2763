import { Owner } from '../../../core/internal.js';
import { Caller } from '../../handles/caller.js';
import { activeDispatcher, activeFiber, type Fiber as BaseFiber, type Hook } from '../../react-internals.js';

// What the warning needs from React's development build. If any of this moves, no component counts as compiled.

type Component = (() => unknown) & { readonly displayName?: string };

/** The array in which compiled code keeps the inputs and the results of its blocks. */
export type Cache = unknown[];

/** A fiber, with the further fields that only this warning reads. */
export interface Fiber extends BaseFiber {
  readonly type: Component & { readonly render?: Component };
  readonly pendingProps: unknown;
  readonly dependencies?: { readonly firstContext: unknown } | null;
  readonly updateQueue?: { readonly memoCache?: { readonly data: Cache[] } | null } | null;
  readonly _debugOwner?: Fiber | null;
}

/** React's record of one `createRoot`. */
export interface Root {
  readonly current: Fiber;
  readonly pendingLanes: number;
}

const OFFSCREEN = 22;

/** In an initializer, a reducer or a `useMemo`, and in the repeat of a render, React has other hooks in place. */
const OTHER_HOOKS = /warnInvalidHookAccess|rerender/;

/** The component whose own code is running, for the first time in this render. */
export function renderingFiber(): Fiber | undefined {
  const hooks = activeDispatcher();
  if (!hooks || OTHER_HOOKS.test(String(hooks.useState))) return undefined;
  return (activeFiber() ?? undefined) as Fiber | undefined;
}

/** While a component renders, these are the hooks that it has called so far. */
export function hooksOf({ memoizedState }: Fiber): Hook[] {
  const hooks: Hook[] = [];
  for (let hook = memoizedState; hook?.queue !== undefined; hook = hook.next) hooks.push(hook);
  return hooks;
}

/** Whether `useSyncExternalStore` is taking its snapshot. On the first render, its hook is still blank. */
export function isTakingSnapshot(fiber: Fiber): boolean {
  const hook = hooksOf(fiber).at(-1);
  return !!hook && (hook.queue ? !!hook.queue.getSnapshot : hook.memoizedState === null);
}

/** On React 18, the compiler's runtime keeps the cache in a `useMemo`. */
function cacheIn({ memoizedState }: Hook): Cache | undefined {
  const value: unknown = Array.isArray(memoizedState) && memoizedState[0];
  return Array.isArray(value) && Symbol.for('react.memo_cache_sentinel') in value ? value : undefined;
}

/** The caches of a component and of its custom hooks. */
export function cachesOf(fiber: Fiber): Cache[] {
  return (
    fiber.updateQueue?.memoCache?.data ??
    hooksOf(fiber).flatMap((hook) => (cacheIn(hook) ? [cacheIn(hook) as Cache] : []))
  );
}

/** Whether a hook is a state or a ref, and not one in which our own hooks keep their scope. */
function isUsersState({ queue, memoizedState }: Hook): boolean {
  const ref = Object(memoizedState) as { current?: unknown };
  if ((queue ? queue.getSnapshot : !('current' in ref)) || ref.current instanceof Caller) return false;
  const fields: unknown[] = Object.values(Object('current' in ref ? ref.current : memoizedState));
  return !fields.some((field) => field instanceof Owner || (field as { owner?: unknown })?.owner instanceof Owner);
}

/** Whether a hook from `index` on takes an initial value. */
export function takesInitialValue(fiber: Fiber, index: number): boolean {
  return hooksOf(fiber).slice(index).some(isUsersState);
}

/** Whether a component is compiled, or was rendered by one that is. */
export function isCompiled(fiber: Fiber | null | undefined): boolean {
  return !!fiber && (cachesOf(fiber).length > 0 || isCompiled(fiber._debugOwner));
}

/** Values that stay the same until the component renders again. One that is not there yet tells nothing. */
export function marksOf({ pendingProps, memoizedState, dependencies }: Fiber): unknown[] {
  return [pendingProps, memoizedState, dependencies?.firstContext];
}

/** A component's function, also inside `forwardRef`. */
export function componentOf({ type }: Fiber): Component {
  return type.render ?? type;
}

/** Every fiber on the screen, without those that Suspense or `<Activity>` hides. */
export function shownFibers(root: Root): Fiber[] {
  const fibers = [root.current];
  for (const fiber of fibers) {
    if (fiber.tag === OFFSCREEN && fiber.memoizedState) continue;
    for (let child = fiber.child; child; child = child.sibling) fibers.push(child);
  }
  return fibers;
}
