import { sameEntry, type Provided } from '../core/internal.js';
import type { Handle } from './handle.js';
import { canStandIn, CERTAIN_LOOP, weightOf, type Miss } from './loops.js';
import { actQueue, rootAround } from './react-state.js';
import { familyOf, whereOf, type Look, type Spot } from './spots.js';
import { mayBeOutdated } from './unseen-changes.js';
import type { Render, Update } from './updates.js';

/*
 * A stand-in may differ from what is wanted only in values that drift: that change with no update. A query that the
 * user is typing does not. To see which do, the caller suspends for a moment, with nothing opened, and React asks again.
 */

/** Long enough for `Date.now()` to move on. */
const PAUSE_MS = 3;
/** The weight of loads that is spent on waiting for a store to rest, if a value drifts. The next load is the fifth. */
const DRIFT_PATIENCE = 8;
/** The same if none does. Then the code is most likely right, and the user is typing. */
const STEADY_PATIENCE = 192;

function startLook(first: readonly Provided[], since: Update, changed?: readonly boolean[]): Look {
  // In act() the pause is only a microtask, as a timer would wake React after that has ended.
  const isActing = process.env.NODE_ENV !== 'production' && actQueue();
  const pause = new Promise<void>((resolve) => (isActing ? resolve() : setTimeout(resolve, PAUSE_MS)));
  const look: Look = { first, since, changed, wait: pause.then(() => (look.wait = undefined)) };
  return look;
}

/** Whether each of the values of `wanted` drifts. It suspends until renders have shown that. */
function driftsOf(wanted: Spot, since: Update): readonly boolean[] {
  const { values } = wanted.handle as Handle;
  const { looks } = wanted.family;
  const where = whereOf(wanted);
  let look = looks.get(where);
  if (look && !look.wait && !look.drifts) {
    const { first, changed } = look;
    const drifts = values.map(
      (entry, index) => changed?.[index] !== false && !sameEntry(first[index] as Provided, entry),
    );
    // After an update, a change may be the user's.
    if (look.since !== since && drifts.includes(true)) look = undefined;
    // So may one from a store, which causes no update until its reader has mounted. Data has to change twice in a row.
    else if (!changed && values.some(({ value }, index) => drifts[index] && typeof value !== 'function'))
      looks.set(where, (look = startLook(values, since, drifts)));
    else look.drifts = drifts;
  }
  if (!look) looks.set(where, (look = startLook(values, since)));
  if (!look.drifts) throw look.wait;
  return look.drifts;
}

/** The spot whose handle can end the loop through `miss`, if there is one. It may suspend. */
export function findStandIn(miss: Miss, wanted: Spot): Spot | undefined {
  const handle = wanted.handle as Handle;
  const { since } = wanted.render as Render;
  const weight = weightOf(miss);
  // A store may never stop changing, so patience has to end.
  const isCurrent = (spot: Spot, patience: number): boolean => weight >= patience || !mayBeOutdated(spot);
  // With no update since, nothing of the user's has changed. A clock that ticks in seconds would show no drift.
  const isCertain = rootAround(handle) && weight >= CERTAIN_LOOP;
  if (isCertain && miss.spot.openedAt >= since.at && isCurrent(miss.spot, STEADY_PATIENCE)) return miss.spot;
  // A callback from before an update may lead to earlier props. Updates elsewhere must not hold this caller up for ever.
  const oldest = isCertain ? Math.min(familyOf(handle).updatedAt ?? 0, since.pass) : since.pass;
  // One that is still loading saves a request for each render until then.
  const others = [...wanted.family.twins.values()]
    .flatMap((spots) => [...spots])
    .filter(({ site }) => site === wanted.site);
  return [miss.spot, ...others].find(
    (spot) =>
      spot.openedAt >= oldest &&
      canStandIn(spot, wanted) &&
      isCurrent(spot, DRIFT_PATIENCE) &&
      driftsOf(wanted, since).every(
        (drifts, index) =>
          drifts || sameEntry(spot.handle?.values[index] as Provided, handle.values[index] as Provided),
      ),
  );
}
