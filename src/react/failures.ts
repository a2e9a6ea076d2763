import { faultOf, type Origin } from '../core/graph/fault.js';
import type { Tree } from '../core/graph/shape.js';
import { newPass, RETRY_WINDOW_MS } from './parking.js';
import { isActing } from './react-state.js';

/*
 * React renders a failing tree several times before the error boundary commits, and does not say when
 * it has. A failed load is therefore held, so that those renders get the same error instead of a new
 * request, until React has stopped asking. A render after that is a new visit, and tries again.
 */

/** How long no render must have thrown a failure before it counts as shown. */
const QUIET_MS = 100;
/** React 19 keeps a fallback up for 300 ms, and renders again for any update in that time. */
const FALLBACK_THROTTLE_MS = 350;
/** The commit may be waiting for another load, but that one may never end. */
const LONGEST_HOLD_MS = 10_000;

interface Activity {
  readonly loads: Set<Promise<unknown>>;
  readonly held: Set<Origin>;
  lastSuspended: number;
  /** Failures that were let go since the last success. If it is React that keeps asking, each is held longer. */
  lapses: number;
}

/** By root, and by each failure that was held for it. */
const activities = new WeakMap<Tree | Origin, Activity>();

const thrownBefore = new WeakSet<Origin>();

function activityOf(tree: Tree): Activity {
  const activity = activities.get(tree) ?? { loads: new Set(), held: new Set(), lastSuspended: 0, lapses: 0 };
  activities.set(tree, activity);
  return activity;
}

function hold(origin: Origin, activity: Activity, milliseconds: number): void {
  const turn = (origin.held = {});
  activities.set(origin, activity);
  activity.held.add(origin);
  const letGo = (): void => {
    if (origin.held !== turn) return;
    origin.held = undefined;
    activity.held.delete(origin);
    activity.lapses++;
  };
  // A browser is not idle while React is still working through a slow render.
  const whenIdle = (): unknown =>
    typeof requestIdleCallback === 'function' ? requestIdleCallback(letGo, { timeout: LONGEST_HOLD_MS }) : letGo();
  if (!activity.loads.size) {
    if (milliseconds) setTimeout(whenIdle, milliseconds);
    else queueMicrotask(letGo);
    return;
  }
  const limit = setTimeout(letGo, LONGEST_HOLD_MS);
  void Promise.allSettled(activity.loads).then(() => {
    clearTimeout(limit);
    setTimeout(whenIdle, RETRY_WINDOW_MS);
  });
}

/** Follows a load that a render is waiting for, and holds its failure for the retry. */
export function follow(load: Promise<unknown>, tree: Tree): void {
  const activity = activityOf(tree);
  activity.lastSuspended = Date.now();
  if (activity.loads.has(load)) return;
  activity.loads.add(load);
  load.then(
    () => {
      activity.loads.delete(load);
      activity.lapses = 0;
    },
    (thrown: unknown) => {
      activity.loads.delete(load);
      const origin = faultOf(thrown)?.origin;
      if (origin) hold(origin, activity, RETRY_WINDOW_MS);
    },
  );
}

/** Notes that a render is throwing `error`, and gives it back. */
export function thrownInRender(error: unknown, tree: Tree): unknown {
  newPass();
  const origin = faultOf(error)?.origin;
  if (origin?.held) {
    const activity = activityOf(tree);
    // React always makes a second attempt, so after the first it is certain to be back.
    const least = thrownBefore.has(origin) ? QUIET_MS : RETRY_WINDOW_MS;
    thrownBefore.add(origin);
    const quiet = Math.min(least * 4 ** activity.lapses, LONGEST_HOLD_MS);
    const throttled = activity.lastSuspended + FALLBACK_THROTTLE_MS - Date.now();
    hold(origin, activity, isActing() ? 0 : Math.max(quiet, throttled));
  }
  return error;
}

/**
 * Forgets the failure behind `error`, so that the next render tries again. Call it when an error
 * boundary resets. Errors that are not scopewell's are ignored.
 *
 * @example
 * <button onClick={() => { retryServices(error); reset(); }}>Try again</button>
 */
export function retryServices(error: unknown): void {
  const origin = faultOf(error)?.origin;
  const held = origin && activities.get(origin)?.held;
  // A boundary shows one error, but all the loads that failed beside it are due another try.
  for (const other of held ?? []) other.held = undefined;
  held?.clear();
}
