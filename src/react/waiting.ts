import { inBackground } from '../core/internal.js';
import { clock, whenReactRests } from './clock.js';
import type { Handle } from './handle.js';
import { isScheduled } from './lanes.js';
import { fadeMiss, noteMiss } from './loops.js';
import { prerenders, rootAround } from './react-state.js';
import { leave, type Spot } from './spots.js';
import { watchInput } from './unseen-changes.js';

// What React waits on, and how long parked handles are kept for its retry.

/** How long React is given to render again once it has been told to. */
export const RETRY_WINDOW_MS = 1000;
/** How long a handle is kept for a retry that something unknown holds up, such as a lazy chunk. */
const SLOW_RETRY_MS = 10_000;
/** The same for a handle whose forerunner was let go too early. */
const SLOWEST_RETRY_MS = 600_000;

/** What renders have used, and waited for, since React last rested. */
let used = new Set<Spot>();
let awaited = new Set<Promise<void>>();

/** Lets go of the spots that no render uses from now until `milliseconds` after `waits`. */
export function expire(spots: Spot[], milliseconds: number, waits: Iterable<Promise<void>> = []): void {
  if (!spots.length) return;
  const { now } = clock;
  void Promise.all(waits).then(() =>
    inBackground(() => {
      for (const spot of spots) if (spot.usedAt <= now) leave(spot);
    }, milliseconds),
  );
}

function rest(isQuiet: boolean): void {
  clock.rest = clock.now++;
  if (process.env.NODE_ENV !== 'production' && isQuiet) clock.quiet = clock.rest;
  for (const spot of used) {
    // No load of ours explains why it has not committed. Each round has cost one load, or two with a prerender.
    if (!spot.loads && !awaited.size) noteMiss(spot, prerenders && !spot.isRetaken ? 2 : 1);
    else if (spot.loads?.size === 0) fadeMiss(spot);
  }
  const spots = [...used].filter(({ handle }) => handle);
  expire(
    spots.filter(({ isPatient }) => !isPatient),
    SLOW_RETRY_MS,
    awaited,
  );
  expire(
    spots.filter(({ isPatient }) => isPatient),
    SLOWEST_RETRY_MS,
    awaited,
  );
  [used, awaited] = [new Set(), new Set()];
}

/** Keeps a spot for the retry of the render that is going on. */
export function keep(spot: Spot): void {
  if (!used.size) {
    whenReactRests(rest, isScheduled.bind(undefined, rootAround(spot.handle as Handle)));
    watchInput();
  }
  used.add(spot);
  spot.lot.hasKept = true;
}

/** React retries once for each promise, so all renders that wait for one load get the same. */
const waits = new WeakMap<Promise<unknown>, [promise: Promise<void>, wake: () => void]>();

/** The promise for React to wait on. It resolves when `load` settles, however that is. */
export function waitFor(load: Promise<unknown>): Promise<void> {
  if (!waits.has(load)) {
    let wake!: () => void;
    const promise = new Promise<void>((resolve) => (wake = () => (waits.delete(load), resolve())));
    waits.set(load, [promise, wake]);
    load.then(wake, wake);
  }
  const [promise] = waits.get(load) as [Promise<void>, unknown];
  if (used.size) awaited.add(promise);
  return promise;
}

/** Notes a load that `spot` holds. A retry is due when the load settles. */
export function noteLoad(spot: Spot, load: Promise<unknown>, isKept: boolean): void {
  if (!spot.loads) spot.lot.waiting.add(spot);
  const loads = (spot.loads ??= new Set());
  if (loads.has(load)) return;
  loads.add(load);
  const settled = (): void => {
    loads.delete(load);
    if (!spot.handle) return;
    const { followed } = spot.family;
    // A render and its prerender open one each, and their retries come one after the other.
    if (followed && followed.spot.openedAt < spot.openedAt && !spot.isRetaken) spot.after ??= followed;
    noteMiss(spot, 2);
    // React has work to do for this, so it is not at rest.
    clock.now++;
    if (isKept) keep(spot);
  };
  load.then(settled, settled);
}

/** Makes React retry what waits in `spots`, and lets go of those that the retry does not take. */
export function dropUnlessWanted(spots: Spot[]): void {
  for (const { loads } of spots) loads?.forEach((load) => waits.get(load)?.[1]());
  expire(spots, RETRY_WINDOW_MS);
}
