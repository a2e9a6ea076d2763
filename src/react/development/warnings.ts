import { isObject, nameOf, sameDependency, sameList, shallowEqual, warnOfUnknownOptions } from '../../core/internal.js';
import type { Caller } from '../handles/caller.js';
import type { Handle } from '../handles/handle.js';
import { blame, changedValues, titleOf } from '../parking/differences.js';
import { isHotUpdate } from './hot-reload.js';

// Development only: every call to this file sits behind a check of NODE_ENV.

const REBUILDS_IN_A_ROW = 3;

const reported = new WeakMap<object, Set<string>>();

/** Rows that have one cause get one warning. */
function warnOnce({ parent, caller }: Handle, message: string): void {
  const messages = reported.get(parent ?? caller) ?? new Set();
  if (!messages.has(message)) console.warn(`scopewell: ${message}`);
  reported.set(parent ?? caller, messages.add(message));
}

/** Gives the function that warns of retries which keep finding nothing to take back. */
export function warningOfRepeats(before: Handle | undefined, after: Handle): () => void {
  const title = titleOf(before ?? after);
  const message = `${title} was opened again by each retry, and its loads repeated, because ${blame(before, after)}.`;
  return () => warnOnce(after, message);
}

/** A primitive that changes is a real change, unless it is the time. */
function mayBeFromRender(value: unknown): boolean {
  return isObject(value) || (typeof value === 'number' && Math.abs(Date.now() - value) < 1000);
}

/** The renders in a row that have replaced a caller's handle for one cause. */
const streaks = new WeakMap<Caller, { cause: string; count: number }>();

/** A render that kept its handle: whatever changed before does not change every time. */
export function noteKept(caller: Caller): void {
  streaks.delete(caller);
}

/** Warns if `handle` replaces its caller's last one for a reason that the user is unlikely to have meant. */
export function noteCommit(handle: Handle, caller: Caller): void {
  const before = caller.handle;
  if (!before || before === handle || before.parent !== handle.parent) return;
  const changed = changedValues(before, handle);
  const keepsRest =
    sameList(before.modules, handle.modules) && (!!handle.parent || sameDependency(before.subject, handle.subject));
  if ((keepsRest && !changed.some(({ value }) => mayBeFromRender(value))) || isHotUpdate()) return noteKept(caller);

  const lookAlike = changed.find(
    ({ id, value, equals }) => !equals && before.values.some((old) => old.id === id && shallowEqual(old.value, value)),
  );
  if (lookAlike) {
    return warnOnce(
      handle,
      `${titleOf(handle)} was replaced, because the value ${nameOf(lookAlike.id)} is a look-alike of the last one: ` +
        'another object with the same contents. Give its token { equals: shallowEqual } to keep what was built, or ' +
        '{ equals: Object.is } if each object is meant to replace it.',
    );
  }
  const cause = blame(before, handle);
  const streak = streaks.get(caller);
  const count = streak?.cause === cause ? streak.count + 1 : 1;
  streaks.set(caller, { cause, count });
  if (count === REBUILDS_IN_A_ROW) warnOnce(handle, `${titleOf(handle)} is rebuilt on every render, because ${cause}.`);
}

const checkedCallers = new WeakSet<Caller>();

/** Once for each component. Build tools add hyphenated props, such as data-source, to every element. */
export function warnOfUnknownProps(where: string, props: object, known: readonly string[], caller: Caller): void {
  if (checkedCallers.has(caller)) return;
  checkedCallers.add(caller);
  warnOfUnknownOptions(where, Object.fromEntries(Object.entries(props).filter(([key]) => !key.includes('-'))), known);
}
