import { sameEntry, type Provided } from '../core/internal.js';
import { clock } from './clock.js';
import type { Handle } from './handle.js';
import { CERTAIN_LOOP, hasSameData, isRef, weightOf, type Look, type Miss } from './loops.js';
import { actQueue, isWoken, rootAround } from './react-state.js';

/*
 * A user who types during a wait leaves the same chain of misses as a value that is new in each retry, and a stand-in
 * would then have an earlier query. So the hook suspends for a moment, with nothing opened, and React asks again.
 * Only a value that has changed by then changes by itself.
 */

/** Long enough for `Date.now()` to move on, and shorter than the time between two inputs. */
const PAUSE_MS = 3;

/** When the last pause ended; see `clock`. */
let lastPause = 0;

async function pause(): Promise<undefined> {
  // In `act()` it is only a microtask, as a timer would wake React after that has ended.
  const isActing = process.env.NODE_ENV !== 'production' && actQueue();
  await (isActing || new Promise((resolve) => setTimeout(resolve, PAUSE_MS)));
  lastPause = clock.now++;
}

/** A clock that ticks in seconds would pass no second look. But no user changes a value just as each wait ends. */
function isCertain(miss: Miss, wanted: Handle): boolean {
  const isWokenByOthers = !miss.look && lastPause < clock.rest && isWoken(rootAround(wanted));
  return (!!miss.spot.loads || isWokenByOthers) && weightOf(miss) >= CERTAIN_LOOP;
}

/** Whether the handle of `miss` differs from `wanted` only in values that change by themselves. It may suspend to see. */
export function passesSecondLook(miss: Miss, wanted: Handle): boolean {
  const older = miss.spot.handle as Handle;
  const { values } = wanted;
  if (hasSameData(older, wanted) || isCertain(miss, wanted)) return true;
  const look: Look = (miss.look ??= { first: values, wait: pause().then(() => (look.wait = undefined)) });
  if (look.wait) throw look.wait;
  // React may render several times before it commits a stand-in, and the answer has to stay the same.
  const second = (look.second ??= values);
  const isSameAt = (index: number, a: readonly Provided[], b: readonly Provided[]): boolean =>
    sameEntry(a[index] as Provided, b[index] as Provided);
  const passes = values.every(
    ({ value }, index) => isRef(value) || isSameAt(index, older.values, values) || !isSameAt(index, look.first, second),
  );
  if (!passes) miss.look = miss.isProof = undefined;
  return passes;
}
