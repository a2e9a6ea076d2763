import { append } from '../core/graph/shape.js';
import { isObject } from '../core/runtime/cell.js';
import type { Lease } from './lease.js';
import { isServer } from './react-state.js';

/*
 * A component that suspends before its first commit loses its state, so the retry would open a new
 * scope, start a new load and suspend again, for ever. Leases with a load in them are therefore parked,
 * and a later render that asks for the same takes one back. Parking ends with a commit, or with garbage
 * collection once nothing has waited on the lease for a while.
 */

/** How long React is given to render again after a load has settled. */
export const RETRY_WINDOW_MS = 1000;

interface Spot {
  readonly lease: WeakRef<Lease>;
  /** The render pass and the task in which it was last taken, and by which element. */
  pass: number;
  task: number;
  by: WeakRef<object> | undefined;
  /** The last load that a render waited for with it. */
  load?: WeakRef<Promise<unknown>>;
}

/** One parent's spots, by first value, so that a thousand rows do not search each other's. */
interface Lot {
  readonly buckets: Map<unknown, Spot[]>;
  readonly unprobed: Set<Spot>;
}

type Place = readonly [lot: Lot, key: unknown, spot: Spot];

const lots = new WeakMap<object, Lot>();
const spots = new WeakMap<Lease, Spot>();
/** Providers have no parent. Their lot is never used on a server, where requests would share it. */
const TOP = {};

let pass = 0;
let task = 0;
let taskEnding = false;

/** The leases that renders have touched lately. A render that waits holds on to the set. */
let recent = new Set<Lease>();

/** For an uncommitted hook's result, the lease that it came from; and for a provider, the one around it. */
const sources = new WeakMap<object, WeakRef<Lease>>();

/** The reference is weak because an owner keeps its instances, and must not keep its own lease through them. */
export function noteSource(result: object, lease: Lease): void {
  sources.set(result, new WeakRef(lease));
}

function bucketKey({ values: [first] }: Lease): unknown {
  return first && !first.live && !isObject(first.value) ? first.value : undefined;
}

function bucketOf(lease: Lease): Spot[] {
  return lots.get(lease.parent ?? TOP)?.buckets.get(bucketKey(lease)) ?? [];
}

function vacate([{ buckets, unprobed }, key, spot]: Place): void {
  const left = buckets.get(key)?.filter((other) => other !== spot);
  if (left?.length) buckets.set(key, left);
  else buckets.delete(key);
  unprobed.delete(spot);
}

const collected = new FinalizationRegistry(vacate);

function isTwin(spot: Spot, { open, parent, subject, modules, values }: Lease): boolean {
  const other = spot.lease.deref();
  return !!other?.free && other.matches(open, parent, subject, modules, values);
}

function keep(lease: Lease): void {
  if (!recent.size) setTimeout(() => (recent = new Set()), RETRY_WINDOW_MS);
  recent.add(lease);
}

/** Hands back a parked lease with the same key as `wanted`. Identical siblings get theirs in order. */
export function unpark(wanted: Lease, by: object | undefined): Lease | undefined {
  if (!lots.get(wanted.parent ?? TOP)?.buckets.size || (!wanted.parent && isServer())) return undefined;
  const twins = bucketOf(wanted).filter((spot) => isTwin(spot, wanted));
  // One that was taken in an earlier task may have been lost since, to a promise that is not ours.
  const spot =
    twins.find((twin) => by && twin.by?.deref() === by) ??
    twins.find((twin) => twin.pass !== pass) ??
    (isServer() ? undefined : twins.find((twin) => twin.task !== task));
  const lease = spot?.lease.deref();
  if (!spot || !lease) return undefined;
  Object.assign(spot, { pass, task, by: by && new WeakRef(by) });
  if (!taskEnding) {
    taskEnding = true;
    queueMicrotask(() => ([task, taskEnding] = [task + 1, false]));
  }
  keep(lease);
  return lease;
}

/** React is about to start again, so whatever was taken is free. */
export function newPass(): void {
  pass++;
}

function park(lease: Lease | undefined, load: Promise<unknown>, stillTaken: Spot[]): void {
  if (!lease?.free) return;
  let spot = spots.get(lease);
  if (!spot) {
    spots.set(lease, (spot = { lease: new WeakRef(lease), pass: -1, task, by: undefined }));
    const lot = lots.get(lease.parent ?? TOP) ?? { buckets: new Map(), unprobed: new Set() };
    lots.set(lease.parent ?? TOP, lot);
    append(lot.buckets, bucketKey(lease), spot);
    lot.unprobed.add(spot);
    collected.register(lease, [lot, bucketKey(lease), spot]);
  }
  spot.load = new WeakRef(load);
  // An identical sibling that is ready keeps its lease for the rest of this pass.
  stillTaken.push(...bucketOf(lease).filter((other) => other !== spot && other.pass === pass && isTwin(other, lease)));
  keep(lease);
  // A server runs only the component that suspended again, not the scopes above it.
  if (isServer()) return;
  // The retry can find this lease only if it comes by the same parent and the same values.
  park(lease.parent ?? sources.get(lease)?.deref(), load, stillTaken);
  for (const { value } of lease.values) park(sources.get(value as object)?.deref(), load, stillTaken);
}

/** What React waits on for one load. React retries once for each promise, so all renders get the same one. */
interface Wait {
  readonly promise: Promise<void>;
  readonly wake: () => void;
  /** The leases to keep for the retry. */
  held: Set<Lease>[];
}

const waits = new WeakMap<Promise<unknown>, Wait>();

function waitFor(load: Promise<unknown>): Wait {
  let resolve: () => void;
  const wait: Wait = {
    promise: new Promise((settle) => (resolve = settle)),
    held: [],
    wake() {
      if (waits.get(load) !== wait) return;
      waits.delete(load);
      setTimeout(() => (wait.held = []), RETRY_WINDOW_MS);
      newPass();
      resolve();
    },
  };
  waits.set(load, wait);
  load.then(wait.wake, wait.wake);
  return wait;
}

/** Parks `lease` with all that it depends on, and gives the promise for React to wait on. */
export function suspend(lease: Lease | undefined, load: Promise<unknown>): Promise<void> {
  const wait = waits.get(load) ?? waitFor(load);
  if (!wait.held.includes(recent)) wait.held.push(recent);
  const stillTaken: Spot[] = [];
  park(lease, load, stillTaken);
  newPass();
  for (const spot of stillTaken) spot.pass = pass;
  return wait.promise;
}

/**
 * Frees the spot of a lease that has committed. Those beside it may be its forerunners, with an older
 * id, so each is woken once: if React still wants it the retry takes it again, and if not it can be collected.
 */
export function leaveParking(lease: Lease): void {
  const spot = spots.get(lease);
  const lot = lots.get(lease.parent ?? TOP);
  if (!spot || !lot) return;
  vacate([lot, bucketKey(lease), spot]);
  for (const { load } of lot.unprobed) waits.get(load?.deref() as Promise<unknown>)?.wake();
  lot.unprobed.clear();
}
