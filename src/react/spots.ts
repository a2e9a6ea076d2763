import { inMicrotask, isId, isObject, isPlainObject, nameOf, type Provided } from '../core/internal.js';
import { clock } from './clock.js';
import type { Handle } from './handle.js';
import type { Miss } from './loops.js';
import type { Render, Update } from './updates.js';

// Where parked handles are kept. parking.ts says how the parts fit together.

/** What is parked below one scope, in one React root, or by one mounted component. */
export interface Lot {
  readonly families: Map<string, Family>;
  /** Those that wait for a load, and have not been asked yet whether React still wants them. */
  readonly waiting: Set<Spot>;
  /** Whether anything here has ever been kept for a retry. */
  hasKept?: boolean;
}

/** The handles that one line of code might have opened, whatever their values. */
export interface Family {
  readonly twins: Map<string, Twins>;
  readonly misses: Set<Miss>;
  /** The pass in which an update last asked for one, or a mounted caller for one like it. */
  updatedAt?: number;
  /** The same, for the first render of an update that is known to be new. */
  changedAt?: number;
  /** By `whereOf`. */
  readonly looks: Map<string, Look>;
  /** Likewise, what each caller opened last. */
  readonly latest: Map<string, Spot>;
  /** The last miss in whose place a handle was opened. */
  followed?: Miss | undefined;
}

/** A second look at one caller's values; see stand-in.ts. */
export interface Look {
  readonly first: readonly Provided[];
  /** The last update at the time. */
  readonly since: Update;
  /** Which values changed in the look before, if this one is to confirm that. */
  readonly changed: readonly boolean[] | undefined;
  /** What the caller is waiting for before it asks again. */
  wait?: Promise<void> | undefined;
  drifts?: readonly boolean[];
}

/** The handles whose keys look alike, in the order in which they were opened. */
export interface Twins extends Set<Spot> {
  /** One render has been seen to ask for two. */
  areKnown?: boolean;
  /** They have been mixed up at the cost of a load, so each has to commit first. */
  areConfused?: boolean;
  /** Development only: StrictMode repeats their renders. */
  areStrict?: boolean;
}

/** One parked handle. Loads lead here, so a spot that has been left must not lead to its handle. */
export interface Spot {
  handle: Handle | undefined;
  readonly lot: Lot;
  readonly family: Family;
  readonly twins: Twins;
  readonly key: string;
  /** The exact place in the tree, where that is known. */
  readonly place: string | undefined;
  /** Otherwise, the place of its last taker as found by a search. It is no part of the key, so a row may move. */
  site?: string | undefined;
  /** Either of those, without the keys. */
  position?: string | undefined;
  readonly openedAt: number;
  /** The render that opened it. */
  render?: Render;
  /** When a render last used it, and when one that may yet commit did; see `clock`. */
  usedAt: number;
  heldAt: number;
  /** Whether a second render has asked for it. */
  isRetaken?: boolean;
  /** Whether a render that may yet commit has it, and would not notice a second taker. */
  isUnchecked?: boolean;
  /** The loads in it that are still running, once there has been one. */
  loads?: Set<Promise<unknown>>;
  /** Whether its forerunner was let go before the retry came. */
  isPatient?: boolean | undefined;
  /** The miss that its opening followed, and its own. */
  after?: Miss | undefined;
  miss?: Miss | undefined;
}

const lots = new WeakMap<object, Lot>();
const NOWHERE = {};

function entryOf<K, V>(map: { get(key: K): V | undefined; set(key: K, value: V): unknown }, key: K, fresh: V): V {
  return map.get(key) ?? (map.set(key, fresh), fresh);
}

/** A cheap summary of a value, so that a thousand rows do not search each other's spots. */
function summaryOf({ value, live, equals }: Provided): string {
  const part = isPlainObject(value) ? value['id'] : value;
  return live || equals || isObject(part) ? '' : String(part);
}

function ownerOfLot({ caller, parent, details }: Handle, isOwn?: boolean): object {
  return isOwn ? caller : (parent ?? details?.outer ?? NOWHERE);
}

export function hasKeptAny(handle: Handle): boolean | undefined {
  return lots.get(ownerOfLot(handle, handle.caller.isMounted))?.hasKept;
}

function lotOf(handle: Handle, isOwn?: boolean): Lot {
  return entryOf(lots, ownerOfLot(handle, isOwn), { families: new Map(), waiting: new Set<Spot>() });
}

/** By default, the family that `handle` has in common with its sibling rows, which mounted callers do not park in. */
export function familyOf(handle: Handle, lot: Lot = lotOf(handle)): Family {
  const { open, subject, modules, values } = handle;
  const names = modules.map((module) => (module as { name?: string } | undefined)?.name);
  const kind = [open.name, !handle.details && isId(subject) && nameOf(subject), values.length, names].join();
  return entryOf(lot.families, kind, {
    twins: new Map(),
    misses: new Set<Miss>(),
    looks: new Map(),
    latest: new Map(),
  });
}

/** Where `handle` belongs. `isOwn` means among the drafts of its caller, which nobody else can take. */
export function spotFor(handle: Handle, place: string | undefined, isOwn: boolean | undefined): Spot {
  const lot = lotOf(handle, isOwn);
  const family = familyOf(handle, lot);
  const key = [place, handle.values.map(summaryOf)].join();
  return {
    handle,
    lot,
    family,
    twins: family.twins.get(key) ?? new Set(),
    key,
    place,
    openedAt: clock.now,
    usedAt: 0,
    heldAt: 0,
  };
}

/** Stands for one caller in one of the states that React renders while an update waits. */
export function whereOf({ place, site, render }: Spot): string {
  return [place ?? site, render?.without].join();
}

export function enter(spot: Spot, handle: Handle): void {
  handle.spot = spot;
  spot.family.twins.set(spot.key, spot.twins.add(spot));
}

/** Ends the parking of a handle. Unless React has it, it can then be collected. */
export function leave(spot: Spot): void {
  const { handle, twins, family } = spot;
  if (!handle) return;
  spot.handle = handle.spot = undefined;
  handle.caller.drafts?.delete(spot);
  spot.lot.waiting.delete(spot);
  twins.delete(spot);
  const where = whereOf(spot);
  if (family.latest.get(where) === spot) family.latest.delete(where);
  if (!twins.size) family.twins.delete(spot.key);
}

/** For a handle that a commit has overtaken, which no render can have any more. */
export function discard(spot: Spot): void {
  const { handle } = spot;
  leave(spot);
  // Another component may be claiming it in this same commit.
  inMicrotask(() => handle?.isFree && !handle.end && handle.owner?.discard());
}
