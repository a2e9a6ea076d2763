import { append, isObject } from '../core/internal.js';
import type { Lease } from './lease.js';
import { isServer, renderingPosition, renderingRoot } from './react-state.js';
import { keep, keepFor, waitFor, waitOn, type Wait } from './waiting.js';

/*
 * A component that suspends before its first commit loses its state, so the retry would open a new
 * scope, start a new load and suspend again, for ever. Leases with a load in them are therefore parked,
 * and a later render that asks for the same takes one back. Parking ends with a commit, or with garbage
 * collection once nothing has waited on the lease for a while.
 */

/** How long a lease that has loaded is kept for a retry that is held up by something else, such as a lazy chunk. */
const SLOW_RETRY_MS = 10_000;

interface Spot {
  readonly lease: WeakRef<Lease>;
  readonly lot: Lot;
  readonly key: unknown;
  /** The render pass and the task in which it was last taken, and by which element. */
  pass: number;
  task: number;
  by?: WeakRef<object> | string | undefined;
  timer?: ReturnType<typeof setTimeout>;
  /** The last load that a render waited for with it. */
  load?: WeakRef<Promise<unknown>>;
}

/** One parent's spots, by first value, so that a thousand rows do not search each other's. */
interface Lot {
  readonly buckets: Map<unknown, Spot[]>;
  readonly unprobed: Set<Spot>;
}

const lots = new WeakMap<object, Lot>();
const spots = new WeakMap<Lease, Spot>();
const TOP = {};

let pass = 0;
let task = 0;
let taskEnding = false;

/** For an uncommitted hook's result, the lease that it came from; and for a provider, the one around it. */
const sources = new WeakMap<object, WeakRef<Lease>>();

/** The reference is weak because an owner keeps its instances, and must not keep its own lease through them. */
export function noteSource(result: object, lease: Lease): void {
  sources.set(result, new WeakRef(lease));
}

function bucketKey({ values: [first] }: Lease): unknown {
  return first && !first.live && !isObject(first.value) ? first.value : undefined;
}

/** Providers have no parent, so they share a lot. In development each React root has one, which keeps tests apart. */
function landlordOf({ parent }: Lease): object {
  return parent ?? (process.env.NODE_ENV !== 'production' ? renderingRoot() : undefined) ?? TOP;
}

function vacate(spot: Spot): void {
  const { buckets, unprobed } = spot.lot;
  const left = buckets.get(spot.key)?.filter((other) => other !== spot);
  if (left?.length) buckets.set(spot.key, left);
  else buckets.delete(spot.key);
  unprobed.delete(spot);
  clearTimeout(spot.timer);
}

const collected = new FinalizationRegistry(vacate);

function isTwin(spot: Spot, { open, parent, subject, modules, values }: Lease): boolean {
  const other = spot.lease.deref();
  return !!other?.free && other.matches(open, parent, subject, modules, values);
}

function markTaken(spot: Spot): void {
  spot.pass = pass;
  spot.task = task;
  if (taskEnding) return;
  taskEnding = true;
  queueMicrotask(() => ([task, taskEnding] = [task + 1, false]));
}

/** Hands back a parked lease with the same key as `wanted`. Identical siblings get theirs in order. */
export function unpark(wanted: Lease, element: object | undefined): Lease | undefined {
  const bucket = lots.get(landlordOf(wanted))?.buckets.get(bucketKey(wanted));
  // On a server, a provider would take another request's.
  if (!bucket || (!wanted.parent && isServer())) return undefined;
  const twins = bucket.filter((spot) => isTwin(spot, wanted));
  const caller = (process.env.NODE_ENV !== 'production' ? renderingPosition() : undefined) ?? element;
  const spot =
    twins.find(({ by }) => caller && caller === (typeof by === 'object' ? by.deref() : by)) ??
    twins.find((twin) => twin.pass !== pass) ??
    // One that was taken in an earlier task may have been lost since, to a promise that is not ours.
    (isServer() ? undefined : twins.find((twin) => twin.task !== task));
  const lease = spot?.lease.deref();
  if (!spot || !lease) return undefined;
  spot.by = typeof caller === 'object' ? new WeakRef(caller) : caller;
  markTaken(spot);
  keep(lease);
  clearTimeout(spot.timer);
  if (!waitOf(spot) && !isServer()) spot.timer = keepFor(SLOW_RETRY_MS, lease);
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
    const landlord = landlordOf(lease);
    const lot = lots.get(landlord) ?? { buckets: new Map(), unprobed: new Set() };
    lots.set(landlord, lot);
    spots.set(lease, (spot = { lease: new WeakRef(lease), lot, key: bucketKey(lease), pass: -1, task }));
    append(lot.buckets, spot.key, spot);
    lot.unprobed.add(spot);
    collected.register(lease, spot);
  }
  spot.load = new WeakRef(load);
  // An identical sibling that is ready, or has a boundary of its own, keeps its lease for the rest of this pass.
  for (const other of spot.lot.buckets.get(spot.key) ?? []) {
    if (other === spot ? lease.hasBoundary : other.pass === pass && isTwin(other, lease)) stillTaken.push(other);
  }
  keep(lease);
  // A server runs only the component that suspended again, not the scopes above it.
  if (isServer()) return;
  // The retry can find this lease only if it comes by the same parent and the same values.
  park(lease.parent ?? sources.get(lease)?.deref(), load, stillTaken);
  for (const { value } of lease.values) park(sources.get(value as object)?.deref(), load, stillTaken);
}

/** Parks `lease` with all that it depends on, and gives the promise for React to wait on. */
export function suspend(lease: Lease | undefined, load: Promise<unknown>): Promise<void> {
  const promise = waitFor(load, newPass);
  const stillTaken: Spot[] = [];
  park(lease, load, stillTaken);
  newPass();
  stillTaken.forEach(markTaken);
  return promise;
}

/**
 * Frees the spot of a lease that has committed. Those beside it may be its forerunners, with an older
 * id, so each is woken once: if React still wants it the retry takes it again, and if not it can be collected.
 */
export function leaveParking(lease: Lease): void {
  const spot = spots.get(lease);
  if (!spot) return;
  vacate(spot);
  for (const other of spot.lot.unprobed) waitOf(other)?.wake();
  spot.lot.unprobed.clear();
}

/** A render has gone back to what came before `draft`. If React still wants the draft, it waits for it again. */
export function doubt(draft: Lease | undefined): void {
  const spot = draft && spots.get(draft);
  if (spot) waitOf(spot)?.loosen();
}

function waitOf({ load }: Spot): Wait | undefined {
  return waitOn(load?.deref());
}
