import { inMicrotask, type Owner } from '../../core/internal.js';
import type { Handle } from '../handles/handle.js';
import { find, isBusy, isInUnfinishedTree, isServer, siteIn, type ReactRoot, type Site } from '../react-internals.js';
import { serves } from './differences.js';
import { Repeats } from './repeats.js';
import { ANSWER_MS, later, WAKE_MS } from './waits.js';

/*
 * React throws away the state of a render that suspends before it commits. So a handle that has not committed is
 * parked at its place in the tree, and a retry at that place takes it back if it asks for the same.
 *
 * - differences.ts says what "the same" is, and words the cause when it never is.
 * - repeats.ts counts the retries that find nothing to take back, and ends them.
 * - waits.ts wakes React, which tells whether a render is still wanted: one that is asks again.
 * - failures.ts holds a failed load for the renders that lead to its error boundary.
 */

/** What is parked under one scope, one React root or one mounted caller. */
class Lot {
  /** By place, oldest first. */
  readonly parked = new Map<string, Handle[]>();
  /** By position, because a key or a type may be what is new in each retry. A count outlasts its handles. */
  readonly repeats = new Map<string, Repeats>();
}

/** A parked handle's record. */
export interface Ticket {
  readonly lot: Lot;
  readonly site: Site;
  readonly repeats: Repeats;
  /** The round of `repeats` in which it was opened. */
  readonly round: number;
  readonly comparesLive: boolean;
  /** The waits for its loads that have not ended. */
  waits: number;
  lastWait?: Promise<unknown>;
  hasMoved?: boolean;
  cancelTimer?: () => void;
}

const lots = new WeakMap<object, Lot>();
/** All that is parked in a browser. A server has no timers: its lots go with the request's tree. */
const inBrowser = new Set<Handle>();
/** What this task has opened. Nearly all of it commits before the task ends, and so is never parked. */
const opened: Handle[] = [];
/** What this task has opened and parked. */
const justParked = new Set<Handle>();

/** For a handle that React may or may not commit. A parent keeps what has something to dispose, but nothing keeps a root. */
const collected = new FinalizationRegistry<Owner | WeakRef<Owner>>((owner) =>
  (owner instanceof WeakRef ? owner.deref() : owner)?.disposeAndReport(),
);

export function disposeWhenCollected(handle: Handle): void {
  const { owner, parent, end } = handle;
  if (owner && !end) collected.register(handle, parent ? new WeakRef(owner) : owner, handle);
}

/** In a microtask, because React may be in a render or an insertion effect, where a user's code may not run. */
export function disposeSoon(handle: Handle): void {
  inMicrotask(() => handle.isFree && !handle.end && handle.owner?.disposeAndReport());
}

function lotKeyOf({ caller, parent }: Handle): object {
  return caller.isMounted ? caller : (parent ?? (caller.reactRoot as ReactRoot));
}

/** A mounted caller is its own place. On a server, `useId()` is. */
function siteOf({ caller }: Handle): Site {
  const { isMounted, fiber, hookIndex, serverId = '' } = caller;
  if (isMounted) return ['', ''];
  return fiber ? siteIn(fiber, hookIndex) : [serverId, serverId];
}

/** Finds out where the caller of `wanted` is, and says whether it has a place. */
export function locate(wanted: Handle): boolean {
  const { caller, parent } = wanted;
  if (isServer()) {
    parkOpened();
    // A server renders again only the component that has suspended, which a provider never does.
    return !!parent;
  }
  find(caller, wanted.reactRoot, parkOpened);
  // A hook that has only read shared services so far has had no effect of its own to say so.
  if (caller.fiber?.alternate) caller.isMounted = true;
  return !!(caller.isMounted ?? caller.fiber);
}

function park(handle: Handle): void {
  const key = lotKeyOf(handle);
  const lot = lots.get(key) ?? new Lot();
  const site = siteOf(handle);
  const [place, position] = site;
  const repeats = lot.repeats.get(position) ?? new Repeats();
  lots.set(key, lot);
  lot.parked.set(place, [...(lot.parked.get(place) ?? []), handle]);
  lot.repeats.set(position, repeats);
  repeats.last = handle;
  handle.ticket = { lot, site, repeats, round: repeats.rounds, comparesLive: !repeats.hasWasted, waits: 0 };
  justParked.add(handle);
  if (handle.reactRoot) inBrowser.add(handle);
  // The scope above may be one that all requests share.
  else disposeWhenCollected(handle);
  keep(handle);
}

export function parkOpened(): void {
  for (const handle of opened.splice(0)) if (handle.isFree) park(handle);
}

function endTask(): void {
  parkOpened();
  justParked.clear();
}

/** Parks a handle that has just been opened, unless it commits first. */
export function parkSoon(handle: Handle): void {
  if (opened.push(handle) === 1 && !justParked.size) inMicrotask(endTask);
}

function unpark(handle: Handle): void {
  const { lot, site, repeats, cancelTimer } = handle.ticket as Ticket;
  const others = lot.parked.get(site[0])?.filter((other) => other !== handle);
  if (others?.length) lot.parked.set(site[0], others);
  else lot.parked.delete(site[0]);
  if (repeats.last === handle) repeats.last = undefined;
  cancelTimer?.();
  inBrowser.delete(handle);
  handle.ticket = undefined;
}

function letGo(handle: Handle): void {
  unpark(handle);
  // React can hold a finished tree back for a long time, as it does for a style sheet.
  if (isInUnfinishedTree(handle.caller, handle.reactRoot)) disposeWhenCollected(handle);
  else disposeSoon(handle);
}

function setTimer(handle: Handle, milliseconds: number, action: (ticket: Ticket) => void): void {
  const { ticket } = handle;
  if (!ticket || !inBrowser.has(handle)) return;
  ticket.cancelTimer?.();
  ticket.cancelTimer = later(() => action(ticket), milliseconds);
}

/** React has been woken. A handle that it does not ask for now is let go, unless a long render may yet get to it. */
function awaitAnswer(handle: Handle): void {
  setTimer(handle, ANSWER_MS, ({ repeats, round }) => {
    if (isBusy(handle.reactRoot)) return awaitAnswer(handle);
    if (repeats.last === handle) repeats.noteSilence();
    repeats.noteEnd(round);
    letGo(handle);
  });
}

/** The rounds that have been in vain for a handle. Its own count starts anew with each scope above it. */
function roundsOf(handle: Handle | undefined): number {
  return handle?.ticket ? handle.ticket.round + roundsOf(handle.parent) : 0;
}

/** Keeps a handle until React is next woken. Nothing wakes it during a foreign promise, so each round gives that longer. */
function keep(handle: Handle): void {
  setTimer(handle, WAKE_MS * (handle.ticket?.waits ? 1 : 1 + roundsOf(handle)), () => awaitAnswer(handle));
}

/** Notes that a render is about to wait for a load in `handle`. Any scope above it may be what makes that repeat. */
export function noteWait(handle: Handle | undefined, wait: Promise<unknown>): void {
  if (!handle?.ticket) return;
  const { ticket } = handle;
  ticket.waits++;
  ticket.lastWait = wait;
  keep(handle);
  void wait.then(() => {
    const { repeats, round } = ticket;
    if (handle.ticket) repeats.noteEnd(round, true);
    if (handle.ticket && repeats.last !== handle) repeats.hasWasted = true;
    if (--ticket.waits || !inBrowser.has(handle)) return;
    awaitAnswer(handle);
    // By the next task, a React that still wants this render has begun it.
    later(() => repeats.isRetryDue && !isBusy(handle.reactRoot) && repeats.noteSilence(), 0);
  });
  noteWait(handle.parent, wait);
}

/** The parked handle that serves for `wanted`. Failing that, the count of what was opened at its position, if anything was. */
export function takeBack(wanted: Handle): Handle | Repeats | undefined {
  const lot = lots.get(lotKeyOf(wanted));
  if (!lot?.repeats.size && !lot?.parked.size) return undefined;
  const [place, position] = siteOf(wanted);
  const found = lot.parked.get(place)?.find((handle) => serves(handle, wanted));
  if (!found?.ticket) return lot.repeats.get(position);
  const { ticket } = found;
  const hasJustMoved = !ticket.hasMoved && (ticket.hasMoved = ticket.site[1] !== position);
  // StrictMode's second call is no retry. Nor may a row keep clearing the count of another that has taken its position.
  if (!justParked.has(found) && (hasJustMoved || ticket.repeats.last === found)) ticket.repeats.noteHit();
  found.caller = wanted.caller;
  keep(found);
  return found;
}

/** Ends the parking of a handle that is committing, and disposes the older ones at its place, which it has overtaken. */
export function leaveParking(handle: Handle): void {
  collected.unregister(handle);
  if (!handle.ticket) return;
  const { lot, site } = handle.ticket;
  lot.repeats.delete(site[1]);
  for (const other of lot.parked.get(site[0]) ?? []) {
    unpark(other);
    // A newer one may belong to a transition that is still waiting.
    if (other === handle) break;
    disposeSoon(other);
  }
}

/** Lets go of all that is parked and is not loading, so that the next render builds it anew. */
export function letGoOfIdle(): void {
  for (const handle of inBrowser) if (!handle.ticket?.waits) letGo(handle);
}
