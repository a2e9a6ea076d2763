import { ignore, inMicrotask, NONE, type Owner } from '../core/internal.js';
import type { Caller } from './caller.js';
import { clock } from './clock.js';
import { expectReveal } from './echoes.js';
import { Handle, Unresolved } from './handle.js';
import { errorOfLoop, isAnonymous, noteRetaken, worstMiss, type Miss } from './loops.js';
import { findSite, forgetLastFound, isServer, renderingPlace, rootAround } from './react-state.js';
import { watchForSpin } from './spin.js';
import { discard, enter, hasKeptAny, leave, spotFor, whereOf, type Spot } from './spots.js';
import { findStandIn } from './stand-in.js';
import { choose, COMMIT_FIRST } from './twins.js';
import { noteRender } from './updates.js';
import { dropUnlessWanted, keep, noteLoad, RETRY_WINDOW_MS, waitFor } from './waiting.js';
import { reportOfLoop } from './warnings.js';

/*
 * A component that suspends before its first commit loses its state, so the retry would open a new scope, start a
 * new load and suspend again, for ever. Every handle that has not committed is therefore parked (spots.ts) and kept
 * for a while (waiting.ts), and a later render with the same key takes it (twins.ts). That is a guess, made safe by
 * a check before the commit. Where it cannot work, as with a key that is new each time (loops.ts), the scope commits
 * ahead of its children, which gives it an identity. docs/parking.md tells the whole story.
 */

/** Until a lot has kept something, so many handles in a task are parked at once, and the rest only if they fail to commit. */
const PARKED_AT_ONCE = 32;

/** Opened in this task, and the number of them that have been seen to. */
let opened: Handle[] = [];
let parkedUpTo = 0;
/** The spots that renders have used in this task. */
let touched: Spot[] = [];
let isTaskEnding = false;

/** A root is held strongly, as nothing else would keep it for its disposal. */
const collected = new FinalizationRegistry<Owner | WeakRef<Owner>>((owner) =>
  (owner instanceof WeakRef ? owner.deref() : owner)?.discard(),
);

function endTask(): void {
  parkTheRest();
  for (const handle of opened) {
    const { owner, parent, isCommitted, end } = handle;
    if (owner && !isCommitted && !end) collected.register(handle, parent ? new WeakRef(owner) : owner, handle);
  }
  [opened, parkedUpTo, touched, isTaskEnding] = [[], 0, [], false];
  clock.pass = clock.now++;
}

function watchTask(): void {
  if (!isTaskEnding) inMicrotask(endTask);
  isTaskEnding = true;
}

function touch(spot: Spot): void {
  spot.usedAt = spot.heldAt = ++clock.now;
  // A server keeps a spot as long as the scope above it, and needs no timers.
  if (!isServer()) touched.push(spot);
  watchTask();
}

function park(spot: Spot, handle: Handle): void {
  enter(spot, handle);
  if (handle.caller.isMounted) (handle.caller.drafts ??= new Set()).add(spot);
  touch(spot);
}

/** Parks and keeps whatever this task has rendered and not committed. */
function parkTheRest(): void {
  for (const handle of opened.slice(parkedUpTo)) {
    if (handle.spot || !handle.isFree) continue;
    const spot = spotFor(handle, undefined, handle.caller.isMounted);
    spot.isUnchecked = true;
    park(spot, handle);
  }
  parkedUpTo = opened.length;
  for (const spot of touched.splice(0)) if (spot.handle) keep(spot);
}

/** Notes that the render of a scope's children has reached its end, so the next to ask is a twin. */
export function hold(spot: Spot): void {
  spot.heldAt = ++clock.now;
  watchTask();
}

function take(spot: Spot, wanted: Spot): Handle {
  const handle = spot.handle as Handle;
  handle.caller = (wanted.handle as Handle).caller;
  spot.site = wanted.site;
  spot.position = wanted.position;
  if (spot.lot === wanted.lot) {
    touch(spot);
  } else {
    leave(spot);
    park(Object.assign(wanted, { handle }), handle);
  }
  return handle;
}

/** A hook that only reads what its scope keeps has nothing to lose. */
function isWorthParking({ owner, result }: Handle): boolean {
  return !!owner || !(result instanceof Unresolved);
}

function open(handle: Handle, spot?: Spot): Handle {
  handle.open(handle);
  if (!isWorthParking(handle)) return handle;
  watchTask();
  const count = opened.push(handle);
  if (spot) park(Object.assign(spot, { isUnchecked: count > PARKED_AT_ONCE }), handle);
  return handle;
}

/**
 * The handle for a key that its caller does not have: a parked one, or `wanted` itself, opened. Or a function,
 * which means that a scope has to commit first, and then call it.
 */
export function obtain(wanted: Handle, serverId: string | undefined): Handle | (() => void) {
  const { caller, details } = wanted;
  const { isMounted = false, hasCommittedFirst } = caller;
  const rendering = process.env.NODE_ENV !== 'production' ? renderingPlace(caller, !!serverId) : undefined;
  const place = rendering?.[0] ?? serverId;
  const isLongList = opened.length >= PARKED_AT_ONCE && !place && !hasCommittedFirst && !hasKeptAny(wanted);
  // On a server, a provider would take another request's.
  if (isLongList || (!wanted.parent && isServer())) return open(wanted);

  watchForSpin(wanted);
  const root = rootAround(wanted);
  const render = noteRender(wanted, root);
  if (!render.isUpdate) expectReveal();
  const spot = Object.assign(spotFor(wanted, isMounted ? undefined : place, isMounted), { render });
  const [site, position = rendering?.[1]] = (!place && (!isMounted || hasCommittedFirst) && findSite(wanted)) || [];
  if (!isMounted) Object.assign(spot, { site, position });
  // In hydration, a scope with no children would not match the server's HTML.
  const canCommitFirst = !!details && !serverId && caller.oldChildren !== 'stuck';
  let found = choose(spot, isMounted || !!place, canCommitFirst);
  if (hasCommittedFirst) {
    caller.hasCommittedFirst = false;
    found ??= choose(Object.assign(spotFor(wanted, place, false), { site }), !!place, false);
  }
  // Twins leave nothing to do after the commit.
  if (found === COMMIT_FIRST) return ignore;
  if (found) {
    noteRetaken(found);
    return take(found, spot);
  }

  const [miss, isLoop] = worstMiss(spot, canCommitFirst, render);
  spot.after = miss;
  if (miss) (spot.family.followed = miss).isFollowed = true;
  spot.isPatient = miss && !miss.spot.handle;
  const wayOut = miss && isLoop && !hasCommittedFirst && leaveLoop(miss, spot, canCommitFirst);
  if (wayOut) return wayOut;
  open(wanted, spot);
  // Without the root, an update could not be told from a retry.
  if (root && wanted.spot && (isMounted || place || site)) spot.family.latest.set(whereOf(spot), spot);
  return wanted;
}

/** What `obtain` gives in place of yet another handle: the order to commit first, or a stand-in if one fits. */
function leaveLoop(miss: Miss, spot: Spot, canCommitFirst: boolean): Handle | (() => void) | undefined {
  const wanted = spot.handle as Handle;
  const { isMounted } = wanted.caller;
  miss.isProof = true;
  const older = canCommitFirst ? miss.spot : findStandIn(miss, spot);
  if (!older) return undefined;
  if (isAnonymous(spot, wanted)) {
    noteError();
    throw errorOfLoop(older.handle, wanted);
  }
  const report = process.env.NODE_ENV !== 'production' ? reportOfLoop(older.handle, wanted) : ignore;
  if (canCommitFirst) return () => (report(), endLoop(miss, isMounted));
  return Object.assign(take(older, spot), { onStandIn: report });
}

/** After a commit, nothing can have the handles that a loop went through. */
function endLoop(last: Miss, isOwn?: boolean): void {
  for (let miss: Miss | undefined = last; miss?.weight; miss = miss.spot.after) discard(miss.spot);
  const { misses } = last.spot.family;
  // Other rows of the family may be in the same loop, each below a boundary of its own.
  if (isOwn) misses.clear();
  else setTimeout(() => misses.clear(), RETRY_WINDOW_MS);
}

/** Nothing is left of the renders so far: React has committed, or is about to render again in one go. */
export function startAgain(): void {
  parkTheRest();
  clock.pass = clock.rest = clock.now++;
  if (process.env.NODE_ENV !== 'production') clock.quiet = clock.restart = clock.rest;
}

/** React renders once more, in the same task, before it shows an error. */
export function noteError(): void {
  parkTheRest();
  clock.error = ++clock.now;
}

/** Notes `load` in `holder` and all above it that have not committed, and gives the promise for React to wait on. */
export function suspend(holder: Handle | undefined, load: Promise<unknown>): Promise<void> {
  parkTheRest();
  let isBlocking = true;
  // A server runs only the component that suspended again, not the scopes above it.
  for (
    let at: unknown = holder;
    at instanceof Handle && at.spot;
    at = !isServer() && (at.parent ?? at.details?.outer)
  ) {
    const { spot, details } = at;
    // A boundary that is on screen holds up a transition as any other does.
    isBlocking &&= details?.fallback === undefined || !!at.caller.isMounted;
    // A twin's row has started its own load in this scope, which means that the two have changed places.
    const isMixedUp = !holder?.details && !holder?.spot?.isRetaken && spot.isRetaken && spot.twins.areKnown;
    if (isBlocking && details && isMixedUp) spot.twins.areConfused = true;
    noteLoad(spot, load, !isServer());
  }
  return waitFor(load);
}

/** Ends the parking of a handle that has committed, and of what it has overtaken. */
export function leaveParking(handle: Handle, { drafts }: Caller): void {
  const { spot } = handle;
  forgetLastFound();
  if (!handle.parent) collected.unregister(handle);
  // A newer draft may belong to a transition that is still waiting.
  for (const draft of drafts ?? NONE) {
    if (draft === spot || !spot) break;
    discard(draft);
  }
  if (!spot) return;
  leave(spot);
  spot.family.misses.clear();
  spot.family.looks.clear();
  spot.family.followed = undefined;
  // Those beside it may be its forerunners, with an older id.
  if (spot.lot.waiting.size) dropUnlessWanted([...spot.lot.waiting]);
  spot.lot.waiting.clear();
}
