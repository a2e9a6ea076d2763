import { isPlainObject, nameOf, sameEntry, ServiceError, type AnyId } from '../core/internal.js';
import { clock } from './clock.js';
import type { Handle } from './handle.js';
import { holdsPromise } from './held-stores.js';
import { rootAround } from './react-state.js';
import { familyOf, whereOf, type Spot } from './spots.js';
import type { Render } from './updates.js';

/*
 * A key that is new in each retry never finds its parked handle. The sign of that is a chain: a retry was due
 * to take a handle, opened another of its family instead, and the next retry did the same to that one.
 */

/** A parked handle that a retry is due to take, and has not yet. */
export interface Miss {
  readonly spot: Spot;
  /** How much it counts towards `LOOP`; nothing once the handle has been taken after all. */
  weight: number;
  /** Whether another handle has been opened in its place. */
  isFollowed?: boolean;
  /** Whether a loop has been found through it. It then lasts until that has been dealt with. */
  isProof?: boolean;
}

/** The weight of a chain that counts as a loop. It keeps a page within five loads, at two a round on React 19. */
const LOOP = 4;
/** The weight that no coincidence reaches: enough for an error, or for any stand-in. */
export const CERTAIN_LOOP: number = 3 * LOOP;

export function noteMiss(spot: Spot, weight: number): Miss | undefined {
  if (spot.handle) spot.family.misses.add(Object.assign((spot.miss ??= { spot, weight }), { weight }));
  return spot.miss;
}

/** The retry for the load of `spot` has come and gone, so most likely the page has moved on. */
export function fadeMiss(spot: Spot): void {
  const { miss } = spot;
  if (!miss?.isFollowed) noteMiss(spot, 0.5);
  else if (!miss.isProof) spot.family.misses.delete(miss);
}

/** A render has found `spot` again, which ends every chain through it. */
export function noteRetaken(spot: Spot): void {
  const { miss } = spot;
  if (miss) {
    miss.weight = 0;
    spot.family.misses.delete(miss);
  }
  // The retry for an older load has found the page's present key, so that load is just one that was overtaken.
  for (const other of spot.family.misses)
    if (other.spot.openedAt < spot.openedAt && other.spot.loads && !other.isFollowed) fadeMiss(other.spot);
  // A value such as Date.now() can last through a prerender, but one that outlasts a rest is stable.
  if (spot.usedAt < clock.rest) spot.after = undefined;
  spot.miss = undefined;
  spot.isRetaken = true;
}

export function weightOf(miss: Miss | undefined): number {
  return miss?.weight ? miss.weight + weightOf(miss.spot.after) : 0;
}

export function isRef(value: unknown): boolean {
  return isPlainObject(value) && Object.keys(value).join() === 'current';
}

/** Whether two keys differ in nothing but callbacks, refs and modules, as those of one line of code would. */
export function hasSameData(a: Handle | undefined, b: Handle): boolean {
  return (
    !!a &&
    a.parent === b.parent &&
    a.values.every((entry, index) => {
      const other = b.values[index] as typeof entry;
      return typeof entry.value === 'function' || isRef(entry.value) || sameEntry(entry, other);
    })
  );
}

/** Whether it is a hook with values, and nothing says which component's. Its family may then hold other rows' handles. */
export function isAnonymous({ place, site }: Spot, { details, caller, values }: Handle): boolean {
  return !details && !place && !site && !caller.isMounted && values.length > 0;
}

/** For a loop that no stand-in can end, since each might be another row's. */
export function errorOfLoop(before: Handle | undefined, { subject, values }: Handle): ServiceError {
  const changed = values.filter(
    (entry, index) => isRef(entry.value) || !sameEntry(before?.values[index] ?? entry, entry),
  );
  const names = (changed.length ? changed : values).map(({ id }) => nameOf(id)).join(' or ');
  return new ServiceError(
    'INVALID',
    `useInstance(${nameOf(subject as AnyId)}) cannot finish loading, because the value ${names} is a new one each time. Make it above the Suspense boundary, or pass it with provideLive().`,
  );
}

/** Whether a caller that cannot commit first may render once with the handle of `older`. */
export function canStandIn(older: Spot, { place, site, handle, render }: Spot): boolean {
  const { parent, subject, details, caller } = handle as Handle;
  const other = older.handle;
  return (
    !!other?.isFree &&
    older.usedAt >= clock.reset &&
    other.parent === parent &&
    (!!details || other.subject === subject) &&
    older.place === place &&
    (older.render?.without ?? 0) === render?.without &&
    (!older.site || older.site === site) &&
    (!!place || !!older.site || caller.isMounted || older.heldAt <= clock.pass)
  );
}

/** Without the root, the only sign of a retry that comes before any load has settled is a look-alike from an earlier pass. */
function noteEarlyRetry({ twins }: Spot, handle: Handle): void {
  const last = [...twins].at(-1);
  if (!last || last.miss || last.heldAt > clock.pass) return;
  // Until React has rested, or asked for the parent again, this may be the next row of a list, in the next slice.
  const restart = Math.max(clock.rest, handle.parent?.spot?.usedAt ?? 0);
  const isRetry = handle.caller.isMounted || last.place || last.heldAt < restart;
  if (isRetry && hasSameData(last.handle, handle)) noteMiss(last, 1);
  else if (isRetry || last.loads?.size) noteMiss(last, 0.25);
}

/** Whether building it again would repeat a load: one of ours, or a promise that its instance keeps. */
function hasLoaded({ loads, handle, openedAt }: Spot): boolean {
  return !!loads || (openedAt <= clock.pass && holdsPromise(handle?.result));
}

/** Whether `spot` is a row's whose retry React has not got round to. Another place alone could mean a new `key`. */
function isOtherRow({ place, site, position, usedAt }: Spot, wanted: Spot, isUpdate: boolean): boolean {
  if (!position || (place === wanted.place && site === wanted.site)) return false;
  // An update adds rows anywhere. A retry keeps each in its position, as long as React has not rested.
  return isUpdate || (position !== wanted.position && usedAt > clock.rest);
}

/** The miss that opening the handle of `wanted` would follow, and whether that would make a loop. */
export function worstMiss(
  wanted: Spot,
  canCommitFirst: boolean,
  { isUpdate, isRepeat, since }: Render,
): [miss: Miss | undefined, isLoop: boolean] {
  const { family, place } = wanted;
  const handle = wanted.handle as Handle;
  const own = isRepeat && family.latest.get(whereOf(wanted));
  if (own && own.openedAt >= since.pass && canStandIn(own, wanted)) {
    // A hook takes a second look before it believes in a loop, so it need not wait for a chain.
    if (!handle.details && hasLoaded(own)) return [noteMiss(own, 2), true];
    // Promises that settle one after another can keep React from ever resting. Once mounted, only an update changes a key.
    if (canCommitFirst && !own.miss && own.openedAt <= clock.pass)
      noteMiss(own, own.loads && handle.caller.isMounted ? 2 : 1);
  }
  if (canCommitFirst && !rootAround(handle)) noteEarlyRetry(wanted, handle);
  let worst: Miss | undefined;
  let most = 0;
  // A chain grows from its heaviest end. From one that only counts double for now, it might never get anywhere.
  let heaviest: Miss | undefined;
  const changedAt = (family.misses.size && familyOf(handle).changedAt) ?? 0;
  for (const miss of family.misses) {
    const { spot } = miss;
    // A reset, not a new key, is why one from before it was not taken.
    if (spot.usedAt < clock.reset || (!canCommitFirst && !canStandIn(spot, wanted))) continue;
    if (isOtherRow(spot, wanted, isUpdate)) continue;
    let weight = weightOf(miss);
    if (weight > weightOf(heaviest)) heaviest = miss;
    // Nobody moves on from a load that has just finished to the same data with another callback.
    if (hasSameData(spot.handle, handle) || (place && spot.key === wanted.key))
      weight = weight * (spot.loads ? 2 : 1) + 0.5;
    // Most likely the user has changed a value. But each load may be causing an update.
    else if (spot.openedAt < changedAt || (isUpdate && !spot.loads)) weight /= 16;
    // A stand-in with other data could be another row's, or an earlier choice of the user's.
    else if (!canCommitFirst && (!spot.loads || isAnonymous(wanted, handle))) weight /= 2;
    // One from the tail of a long list may be anybody's, so it can only start a chain.
    if (wanted.site && !spot.site) weight = Math.min(weight, LOOP / 2);
    if (weight > most) [worst, most] = [miss, weight];
  }
  return most >= (isAnonymous(wanted, handle) ? CERTAIN_LOOP : LOOP) ? [worst, true] : [heaviest, false];
}
