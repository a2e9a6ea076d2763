import { isObject, nameOf, sameValue } from '../core/internal.js';
import { isHotUpdate } from './hot-reload.js';
import type { Holder, Lease } from './lease.js';
import { isServer } from './react-state.js';

// Development only: every call to this file sits behind a check of NODE_ENV.

const REBUILDS_IN_A_ROW = 3;
const UNCOMMITTED_ATTEMPTS = 10;
const PATIENCE_MS = 1000;

function label({ owner, subject, modules }: Lease): string {
  const isInstance = !modules.length && (typeof subject === 'function' || typeof subject === 'symbol');
  return isInstance ? `The instance of ${nameOf(subject)}` : `The scope "${owner ? owner.shape.label : ''}"`;
}

/** What looks as if it was made during render. A primitive that changes is a real change. */
function unstablePart(before: Lease, after: Lease): string | undefined {
  const module = after.modules.find((candidate) => !before.modules.includes(candidate));
  if (module) {
    const name = (module as { name?: string }).name ?? 'ContainerModule';
    return `the module "${name}" is a new one each time. Define it outside the component, and keep its options stable`;
  }
  const entry = after.values.find(
    ({ id, live, value }, index) =>
      id !== before.values[index]?.id || (!live && isObject(value) && !sameValue(value, before.values[index].value)),
  );
  if (entry) {
    return `the value ${nameOf(entry.id)} is a new one each time. Memoize it, or pass it with provideLive()`;
  }
  const isNewContainer = !after.parent && after.subject !== before.subject;
  return isNewContainer
    ? 'its container or scope is a new one each time. Create that outside the component'
    : undefined;
}

const streaks = new WeakMap<Holder, { part: string | undefined; count: number }>();

/** A render that kept its lease: whatever changed before does not change every time. */
export function noteKept(holder: Holder): void {
  streaks.delete(holder);
}

interface Attempts {
  count: number;
  counted: boolean;
  last: WeakRef<Lease>;
  part: string | undefined;
}

const attempts = new Map<string, Attempts>();

function signature(lease: Lease): string {
  const values = lease.values.map(({ id, value }) => `${nameOf(id)}=${isObject(value) ? '' : String(value)}`);
  return `${label(lease)} ${values.join()}`;
}

export function noteCommit(lease: Lease, holder: Holder): void {
  if (attempts.size && lease.owner) attempts.delete(signature(lease));
  const before = holder.lease;
  if (!before || before === lease || before.parent !== lease.parent) return;
  const part = unstablePart(before, lease);
  if (part && isHotUpdate()) return noteKept(holder);
  const streak = streaks.get(holder);
  const count = streak && streak.part === part ? streak.count + 1 : 1;
  streaks.set(holder, { part, count });
  if (part && count === REBUILDS_IN_A_ROW) {
    console.warn(`scopewell: ${label(lease)} is rebuilt on every render, because ${part}.`);
  }
}

/** Counts the tasks in which a scope was opened without ever committing. */
export function noteOpened(lease: Lease): void {
  if (!lease.owner || lease.end || !(lease.modules.length || lease.values.length) || isServer()) return;
  const key = signature(lease);
  const known = attempts.get(key) ?? { count: 0, counted: false, last: new WeakRef(lease), part: undefined };
  attempts.set(key, known);
  if (known.counted) return;
  const before = known.last.deref();
  Object.assign(known, {
    counted: true,
    last: new WeakRef(lease),
    part: before ? unstablePart(before, lease) : known.part,
  });
  queueMicrotask(() => (known.counted = false));
  if (++known.count !== UNCOMMITTED_ATTEMPTS) return;
  const name = label(lease);
  // A long list of identical scopes is opened over many time slices, and then commits.
  setTimeout(() => {
    if (attempts.get(key) !== known) return;
    attempts.delete(key);
    const reason =
      known.part ??
      'something below it suspends on a promise that one of its services made. Bind that service with toAsync(), or give the scope a fallback';
    console.warn(`scopewell: ${name} is rebuilt again and again without ever being shown, because ${reason}.`);
  }, PATIENCE_MS);
}
