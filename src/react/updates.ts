import { clock } from './clock.js';
import type { Handle } from './handle.js';
import { isUpdating, mayReuse, workOf } from './lanes.js';
import { familyOf } from './spots.js';

/*
 * Since when a caller has had its present props. While an update waits, as a transition does, React renders two states
 * in turn: the update's, and the one on screen, for retries. Each retry or commit makes it try the update again.
 */

/** When a caller asked for a handle in the render of an update; see `clock`. */
export interface Update {
  readonly at: number;
  readonly pass: number;
}

export interface Render {
  /** React has an update to do, though it may have tried that one before. */
  readonly isUpdate: boolean;
  /** Callers have asked with this state before. */
  readonly isRepeat: boolean;
  /** The kinds of waiting update that it leaves out. Renders that differ in this have different states. */
  readonly without: number;
  /** The last update that may have changed its state. */
  readonly since: Update;
}

let lastUpdate: Update = { at: 0, pass: 0 };
/** Leaves out those that may have been repeats. Else each of the two states would keep restarting the other's loads. */
let lastSureUpdate = lastUpdate;
/** The updates of each root in whose renders a caller has asked. */
const seenIn = new WeakMap<object, { transitions: number; madeAt?: number; firstPass: number }>();
const UNKNOWN_ROOT = {};

/** Notes that the caller of `wanted` asks for a handle, and says in what kind of render. */
export function noteRender(wanted: Handle, root: object = UNKNOWN_ROOT): Render {
  const { isCorrecting, hasCommittedFirst, drafts } = wanted.caller;
  const { transitions, isTransition, without, madeAt } = workOf(root);
  const isUpdate = isUpdating(root);
  const seen = seenIn.get(root) ?? { transitions: 0, firstPass: 0 };
  const canWait = isTransition || madeAt !== undefined;
  // The update that follows a stand-in or committing first is our own, and brings nobody new props.
  let isSure = isUpdate && !hasCommittedFirst && (!isCorrecting || !!drafts?.size);
  if (canWait) isSure = isTransition ? !!(transitions & ~seen.transitions) : madeAt !== seen.madeAt;
  const isNew = isSure || (isUpdate && isTransition && mayReuse(transitions | seen.transitions));
  seen.transitions = isTransition ? transitions : seen.transitions & transitions;
  if (madeAt !== undefined) seen.madeAt = madeAt;
  if (isSure && canWait) seen.firstPass = clock.pass;
  seenIn.set(root, seen);

  if (isNew) lastUpdate = { at: ++clock.now, pass: clock.pass };
  if (isSure) lastSureUpdate = lastUpdate;
  if (isNew || canWait) {
    const family = familyOf(wanted);
    family.updatedAt = lastUpdate.pass;
    family.changedAt = canWait ? Math.max(family.changedAt ?? 0, seen.firstPass) : clock.pass;
  }
  return { isUpdate, isRepeat: canWait ? !isNew : !isUpdate, without, since: without ? lastSureUpdate : lastUpdate };
}
