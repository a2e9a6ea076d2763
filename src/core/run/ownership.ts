import { isObject } from '../equality.js';
import type { Binding, Method } from '../model/binding.js';
import type { Attempt } from './attempt.js';
import { Cell, READY } from './cell.js';
import { markOf, setMark } from './marks.js';
import type { Owner } from './owner.js';
import { ignore } from './pending.js';
import type { Plan } from './plan.js';

/*
 * The one rule of ownership: an object belongs to the first owner that builds it, which alone mounts and
 * disposes it. What the user hands in, and what wraps a service, belongs to nobody. Once an object is
 * disposed, another owner may build it again, as with a pooled connection.
 */

// Where an engine lacks these symbols, compilers lower `using` to the registered ones.
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for('Symbol.dispose')) as typeof Symbol.dispose;
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = (Symbol.asyncDispose ??
  Symbol.for('Symbol.asyncDispose')) as typeof Symbol.asyncDispose;

function asMethod(member: unknown): Method | undefined {
  return typeof member === 'function' ? (member as Method) : undefined;
}

/** Asks with `in` first: an RPC client answers to every name, and a strict config throws at unknown ones. */
function methodOf(value: unknown, key: string | symbol): Method | undefined {
  return asMethod(isObject(value) && key in value && value[key as keyof object]);
}

/** Of these methods, the first that an instance has disposes it. */
function disposerOf(value: unknown): Method | undefined {
  return methodOf(value, ASYNC_DISPOSE) ?? methodOf(value, DISPOSE) ?? methodOf(value, 'dispose');
}

/** A quick way to rule out most class instances. Reading is twice as fast as asking with `in`. */
export function mayHaveLifecycle(instance: unknown): boolean {
  const members = instance as Record<string | symbol, unknown>;
  try {
    return !!(
      members['dispose'] ||
      members['onMount'] ||
      members['onStart'] ||
      members[DISPOSE] ||
      members[ASYNC_DISPOSE]
    );
  } catch {
    return true;
  }
}

/** Keeps any owner from taking `value`, also when a binding hands it through. */
export function neverOwn(value: unknown): void {
  if (!isObject(value)) return;
  const mark = markOf(value);
  if (mark !== true && (!mark || mark.disposers)) setMark(value, true);
}

function isTaken(value: unknown, owner: Owner, keeper: Attempt): boolean {
  const mark = isObject(value) && markOf(value);
  if (!mark || mark === true) return !!mark;
  // Another build has it now, so it is no longer there for the first one alone.
  if (mark.builtFor && mark.builtFor.undoer !== keeper) mark.isShared = true;
  // A load that outlasts its scope may hand through what that scope has disposed.
  return !mark.disposers || owner.at(mark.owner.shape) === mark.owner;
}

/**
 * Gives a new instance to `owner`, if there is anything to mount or dispose. Returns its cell: the one that
 * it has already, or else a new one if the owner has to keep it.
 */
export function takeOwnership(
  plan: Plan,
  owner: Owner,
  value: unknown,
  keeper: Attempt,
  known?: Cell,
): Cell | undefined {
  const { implementation, unmanaged, teardown, dispose } = plan.binding as Binding;
  const hasTeardown = dispose ?? teardown?.(plan);
  const isPlain = unmanaged || (implementation && !mayHaveLifecycle(value));
  const onStart = isPlain ? undefined : methodOf(value, 'onStart');
  const onMount = isPlain ? undefined : (methodOf(value, 'onMount') ?? (onStart && ignore));
  const hasLifecycle = !isPlain && !!(onMount ?? disposerOf(value));
  const isFree = (hasLifecycle || hasTeardown) && !isTaken(value, owner, keeper);
  const isTracked = isFree || hasTeardown;
  if (unmanaged) neverOwn(value);
  const cell = known ?? (isTracked ? new Cell(plan, owner) : undefined);
  if (!cell) return undefined;
  cell.state = READY;
  cell.value = value;
  if (isFree && isObject(value)) {
    setMark(value, cell, implementation);
    if (!plan.home) cell.builtFor = keeper;
    if (onMount) cell.onMount = onMount;
    if (onStart) cell.onStart = onStart;
  }
  if (isTracked) owner.track(cell);
  return cell;
}

/** The calls that dispose a cell's instance, in order. */
export function disposersOf(cell: Cell): (() => unknown)[] {
  const { plan, value } = cell;
  const { dispose, teardown, unmanaged } = plan.binding as Binding;
  const calls = teardown?.(plan)?.(cell) ?? [];
  const ownMethod = !calls.length && !unmanaged && isObject(value) && markOf(value) === cell && disposerOf(value);
  if (dispose) calls.push(() => dispose(value));
  else if (ownMethod) calls.push(ownMethod.bind(value));
  return calls;
}
