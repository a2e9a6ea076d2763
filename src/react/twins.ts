import { checkValues, sameList, sameValue, type Cell, type LiveStore, type Provided } from '../core/internal.js';
import { clock } from './clock.js';
import type { Handle } from './handle.js';
import { holdsPromise } from './held-stores.js';
import { isRef } from './loops.js';
import { isPresent } from './presence.js';
import { rootAround } from './react-state.js';
import type { Spot, Twins } from './spots.js';

// Which parked handle a render may take, when it could be a retry or a twin: a sibling with the same key.

/** The answer when neither taking nor opening is known to be right. Only a scope can get it. */
export const COMMIT_FIRST: unique symbol = Symbol();

/** The limit ends the comparison of data that leads back to itself. */
function sameData(a: unknown, b: unknown, depth = 32): boolean {
  return depth > 0 && sameValue(a, b, (x, y) => sameData(x, y, depth - 1));
}

function keepsValue({ values, owner }: Handle, index: number, { value, live, equals }: Provided): boolean {
  const old = (values[index] as Provided).value;
  // Two refs look alike until they are attached.
  if (!live) return !!equals || !isRef(value) || old === value;
  // A load that has read other data may be another page's.
  return (
    typeof value === 'function' ||
    !(owner?.slots[index] as LiveStore | undefined)?.wasRead ||
    (equals ?? sameValue)(old, value)
  );
}

/** Stricter than for a mounted scope, since the handle may have been opened by another component. */
function serves(
  { handle, isRetaken, usedAt, loads }: Spot,
  { open, parent, subject, modules, values, details }: Handle,
): boolean {
  return (
    !!handle?.isFree &&
    // A reset ends what has thrown, and what waits for a foreign promise: React 19 stops at the first row that has failed.
    !(usedAt < clock.reset && (!loads || (isRetaken && !loads.size))) &&
    handle.matches(open, parent, subject, modules, values) &&
    values.every((entry, index) => keepsValue(handle, index, entry)) &&
    sameList(
      checkValues(handle.details?.initial, 'initial'),
      checkValues(details?.initial, 'initial'),
      (a: Provided, b: Provided) => a.id === b.id && sameData(a.value, b.value),
    )
  );
}

/** Whoever took a spot since this moment may be in an earlier slice of the render that is going on. */
function lastRestartFor(twins: Twins, canCommitFirst: boolean): number {
  // StrictMode makes React skip the check before the commit, so a wrong guess would stand.
  if (process.env.NODE_ENV !== 'production' && twins.areStrict) {
    if (canCommitFirst) return twins.areKnown ? clock.restart : clock.quiet;
    if (twins.areKnown) return clock.rest;
  }
  // A hook relies on that check.
  return canCommitFirst ? clock.rest : clock.pass;
}

/** A spot to take, `COMMIT_FIRST`, or nothing if `wanted` is to be opened. `isExact` means that it can have no twins. */
export function choose(own: Spot, isExact: boolean, canCommitFirst: boolean): Spot | typeof COMMIT_FIRST | undefined {
  const { twins } = own;
  const wanted = own.handle as Handle;
  const { site } = own;
  if (site) for (const spot of twins) if (spot.site === site && serves(spot, wanted) && !isPresent(spot)) return spot;
  if (twins.areConfused && canCommitFirst) return COMMIT_FIRST;
  const lastRestart = lastRestartFor(twins, canCommitFirst);
  const held: Spot[] = [];
  for (const spot of twins) {
    // One that another place has used since React last rested is a twin's. An older one may be this row's, before it moved.
    if (site && spot.site && spot.usedAt > clock.rest) continue;
    // Where there are sites, the search says better than the clock whether the last taker has gone.
    if (!isExact && !site && spot.heldAt > lastRestart) held.push(spot);
    else if (!serves(spot, wanted)) continue;
    // Under StrictMode each retry would take the next twin's, and start the loads below it again.
    else if (process.env.NODE_ENV !== 'production' && canCommitFirst && held.some(({ heldAt }) => heldAt <= clock.rest))
      return COMMIT_FIRST;
    else if (isExact || !isPresent(spot)) return spot;
    else {
      [spot.heldAt, twins.areKnown] = [clock.now, true];
      held.push(spot);
    }
  }
  const rival = held.findLast((spot) => serves(spot, wanted));
  return rival && guessBeside(rival, wanted, canCommitFirst);
}

/** Without the root, nothing ends React's spin (spin.ts), and each of its rounds would start these again. */
function hasForeignLoad({ handle }: Spot): boolean | undefined {
  const { owner, values } = handle as Handle;
  return (
    !rootAround(handle as Handle) &&
    owner?.slots.slice(values.length).some((cell) => holdsPromise((cell as Cell | undefined)?.value))
  );
}

/** `rival` would serve, but was taken a moment ago: by a twin, or by a render that React has begun again. */
function guessBeside(rival: Spot, wanted: Handle, canCommitFirst: boolean): Spot | typeof COMMIT_FIRST | undefined {
  const { twins, loads, heldAt, isRetaken } = rival;
  const hasNoFallback = wanted.details?.fallback === undefined;
  if (heldAt <= clock.pass) {
    // A render in one task will tell. A long list of twins with no load to lose should not have to pay for that.
    if (!canCommitFirst) twins.areKnown = true;
    return canCommitFirst &&
      (!twins.areKnown || heldAt <= clock.rest || ((loads ?? hasForeignLoad(rival)) && hasNoFallback))
      ? COMMIT_FIRST
      : undefined;
  }
  const isRenderedAgain = !twins.areKnown && heldAt < clock.error;
  if (isRenderedAgain && !wanted.details && (isRetaken ?? loads?.size) && !isPresent(rival)) return rival;
  twins.areKnown = true;
  // The twins of a loaded scope would otherwise load one after another.
  return canCommitFirst && loads?.size === 0 && hasNoFallback ? COMMIT_FIRST : undefined;
}
