import {
  ignore,
  isObject,
  isPlainObject,
  nameOf,
  sameDependency,
  sameEntry,
  warnOfUnknownOptions,
  type Provided,
} from '../core/internal.js';
import { isHotUpdate } from './hot-reload.js';
import type { Caller } from './caller.js';
import type { Handle } from './handle.js';
import { isRef } from './loops.js';
import { mayBeOutdated } from './unseen-changes.js';

// Development only: every call to this file sits behind a check of NODE_ENV.

const REBUILDS_IN_A_ROW = 3;

function label({ owner, subject, modules }: Handle): string {
  const isInstance = !modules.length && (typeof subject === 'function' || typeof subject === 'symbol');
  // One that has not been opened has no shape yet.
  const name = owner?.shape.label ?? (typeof subject === 'string' ? subject : (modules[0] as { name?: string })?.name);
  return isInstance ? `The instance of ${nameOf(subject)}` : `The scope "${name ?? 'scope'}"`;
}

function isNow(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(Date.now() - value) < 1000;
}

function isData(value: unknown): boolean {
  return !isObject(value) || Array.isArray(value) || (isPlainObject(value) && !isRef(value));
}

/** Below the boundary, a memo is thrown away with each render that suspends. */
const FIX_FOR_RETRIES = 'Make it once, above the Suspense boundary';

function blame({ id }: Provided, fix: string): string {
  return `the value ${nameOf(id)} is a new one each time. ${fix}, or pass it with provideLive()`;
}

/** What looks as if it was made during render. A primitive that changes is a real change, unless it is the time. */
function unstablePart(before: Handle, after: Handle, fix = 'Memoize it'): string | undefined {
  const module = after.modules.find((candidate) => !before.modules.includes(candidate));
  if (module) {
    const name = (module as { name?: string }).name ?? 'ContainerModule';
    return `the module "${name}" is a new one each time. Define it outside the component, and keep its options stable`;
  }
  const changed = after.values.filter(
    (candidate, index) =>
      candidate.id !== before.values[index]?.id ||
      ((isObject(candidate.value) || isNow(candidate.value)) && !sameEntry(before.values[index], candidate)),
  );
  // Plain data is the likeliest to have really changed.
  const entry = changed.find(({ value }) => !isData(value)) ?? changed[0];
  if (entry) return blame(entry, fix);
  const isNewContainer = !after.parent && !sameDependency(after.subject, before.subject);
  return isNewContainer
    ? 'its container or scope is a new one each time. Create that outside the component'
    : undefined;
}

const streaks = new WeakMap<Caller, { part: string | undefined; count: number }>();

/** A render that kept its handle: whatever changed before does not change every time. */
export function noteKept(caller: Caller): void {
  streaks.delete(caller);
}

/** What the last render with a handle has passed, which may only look like the handle's own values. */
const given = new WeakMap<Handle, readonly Provided[]>();

export function noteGiven(handle: Handle, values: readonly Provided[]): void {
  // A stand-in's values are known to be others.
  if (!handle.onStandIn) given.set(handle, values);
}

/** An object that passed for the handle's own, and no longer does, shows that one of the two has been changed. */
function warnOfLookAlike(before: Handle, { values }: Handle): void {
  const entry = values.find((candidate, index) => {
    const [own, last] = [before.values[index], given.get(before)?.[index]];
    return (
      own?.id === candidate.id && !candidate.equals && last?.value === candidate.value && !sameEntry(own, candidate)
    );
  });
  if (!entry || !isObject(entry.value)) return;
  console.warn(
    `scopewell: ${label(before)} had a look-alike of the value ${nameOf(entry.id)}, and one of the two was changed ` +
      'without the other. Pass a list or object that is written to with { equals: Object.is }.',
  );
}

export function noteCommit(handle: Handle, caller: Caller): void {
  const before = caller.handle;
  if (!before || before === handle || before.parent !== handle.parent) return;
  warnOfLookAlike(before, handle);
  const part = unstablePart(before, handle);
  if (part && isHotUpdate()) return noteKept(caller);
  const streak = streaks.get(caller);
  const count = streak && streak.part === part ? streak.count + 1 : 1;
  streaks.set(caller, { part, count });
  if (part && count === REBUILDS_IN_A_ROW) {
    console.warn(`scopewell: ${label(handle)} is rebuilt on every render, because ${part}.`);
  }
}

function newPrimitive(before: Handle, after: Handle): string | undefined {
  const entry = after.values.find(
    (value, index) => !sameEntry(before.values[index] ?? value, value) || isRef(value.value),
  );
  return entry && blame(entry, FIX_FOR_RETRIES);
}

/** Whether a store that has changed in between could explain all that differs, as it could any plain data. */
function mayBeFromStore(before: Handle, { values, modules }: Handle): boolean {
  return (
    modules.every((module) => before.modules.includes(module)) &&
    values.every(
      (entry, index) => isData(entry.value) || (!isRef(entry.value) && sameEntry(before.values[index] ?? entry, entry)),
    ) &&
    !!before.spot &&
    mayBeOutdated(before.spot)
  );
}

const reported = new WeakMap<object, Set<string>>();

/** The warning about a loop, for when it has been confirmed by a commit. Rows that have one cause get one warning. */
export function reportOfLoop(before: Handle | undefined, after: Handle): () => void {
  if (before && mayBeFromStore(before, after)) return ignore;
  const cause = before && (unstablePart(before, after, FIX_FOR_RETRIES) ?? newPrimitive(before, after));
  const start = `scopewell: ${label(before ?? after)} was opened again by each retry, and its loads repeated, because `;
  const message = `${start}${cause ?? 'its key, name or initial values are new each time, or its retry came too late. Give it a fallback of its own'}.`;
  const above = after.parent ?? after.caller;
  return () => {
    const messages = reported.get(above) ?? new Set();
    // The row that ended the loop first has named its cause, and taken the evidence with it.
    const isKnown = cause ? messages.has(message) : [...messages].some((earlier) => earlier.startsWith(start));
    if (!isKnown) console.warn(message);
    reported.set(above, messages.add(message));
  };
}

const checkedCallers = new WeakSet<Caller>();

/** Once for each component. Build tools add hyphenated props, such as data-source, to every element. */
export function warnOfUnknownProps(where: string, props: object, known: readonly string[], caller: Caller): void {
  if (checkedCallers.has(caller)) return;
  checkedCallers.add(caller);
  warnOfUnknownOptions(where, Object.fromEntries(Object.entries(props).filter(([key]) => !key.includes('-'))), known);
}
