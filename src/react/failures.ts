import { faultOf, inMicrotask, type Origin, type Tree } from '../core/internal.js';
import { clock } from './clock.js';
import { noteError } from './parking.js';
import { actQueue } from './react-state.js';
import { RETRY_WINDOW_MS } from './waiting.js';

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

/** What renders under one root have been waiting for. */
interface Activity {
  readonly loads: Set<Promise<unknown>>;
  readonly holds: Set<Hold>;
  lastSuspended: number;
  lastLetGo: number;
}

interface Hold {
  readonly origin: Origin;
  readonly activity: Activity;
  readonly limit: ReturnType<typeof setTimeout>;
  /** Whether its load began just after another failure was let go, as it would if that was too early. */
  readonly isRepeat: boolean;
  throws: number;
}

const activities = new WeakMap<Tree, Activity>();

function activityOf(tree: Tree): Activity {
  const activity = activities.get(tree) ?? { loads: new Set(), holds: new Set(), lastSuspended: 0, lastLetGo: 0 };
  activities.set(tree, activity);
  return activity;
}

export function runningLoads(tree: Tree): ReadonlySet<Promise<unknown>> {
  return activityOf(tree).loads;
}

function letGo(hold: Hold): void {
  if (!hold.activity.holds.delete(hold)) return;
  hold.origin.held = undefined;
  hold.activity.lastLetGo = Date.now();
  clearTimeout(hold.limit);
}

/** Lets go once the other loads have settled and no render has thrown the failure for a while. */
function letGoWhenQuiet(hold: Hold, milliseconds: number): void {
  const { throws, activity } = hold;
  const ifQuiet = (): void => {
    if (hold.throws === throws) letGo(hold);
  };
  // A browser is not idle while React is still working through a slow render.
  const whenIdle = (): unknown =>
    typeof requestIdleCallback === 'function' ? requestIdleCallback(ifQuiet) : ifQuiet();
  if (activity.loads.size) void Promise.allSettled(activity.loads).then(() => setTimeout(whenIdle, RETRY_WINDOW_MS));
  else if (milliseconds) setTimeout(whenIdle, milliseconds);
  else inMicrotask(ifQuiet);
}

/** Follows a load that a render is waiting for, and holds its failure for the retry. */
export function follow(load: Promise<unknown>, tree: Tree): void {
  const activity = activityOf(tree);
  activity.lastSuspended = Date.now();
  if (activity.loads.has(load)) return;
  activity.loads.add(load);
  const isRepeat = activity.lastSuspended - activity.lastLetGo < RETRY_WINDOW_MS;
  load.then(
    () => activity.loads.delete(load),
    (thrown: unknown) => {
      activity.loads.delete(load);
      const origin = faultOf(thrown)?.origin;
      if (!origin || origin.held) return;
      const hold: Hold = {
        origin,
        activity,
        isRepeat,
        throws: 0,
        limit: setTimeout(() => letGo(hold), LONGEST_HOLD_MS),
      };
      origin.held = hold;
      activity.holds.add(hold);
      letGoWhenQuiet(hold, RETRY_WINDOW_MS);
    },
  );
}

/** Notes that a render is throwing `error`, and gives it back. */
export function thrownInRender(error: unknown): unknown {
  noteError();
  const hold = faultOf(error)?.origin.held as Hold | undefined;
  if (hold) {
    // React always makes a second attempt, so after the first it is certain to be back.
    const quiet = hold.throws++ && !hold.isRepeat ? QUIET_MS : RETRY_WINDOW_MS;
    const throttled = hold.activity.lastSuspended + FALLBACK_THROTTLE_MS - Date.now();
    letGoWhenQuiet(hold, actQueue() ? 0 : Math.max(quiet, throttled));
  }
  return error;
}

/**
 * Forgets the failure behind `error`, so that the next render tries again. Call it when an error
 * boundary resets. After an error that is not scopewell's, a scope that never committed is built anew.
 *
 * @example
 * <button onClick={() => { retryServices(error); reset(); }}>Try again</button>
 */
export function retryServices(error: unknown): void {
  const tree = faultOf(error)?.origin.shape.tree;
  // A boundary shows one error, but all the loads that failed beside it are due another try. They may be held for longer.
  if (tree) activityOf(tree).holds.forEach(letGo);
  else clock.reset = ++clock.now;
}
