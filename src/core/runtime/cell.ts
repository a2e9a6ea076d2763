import type { Binding } from '../graph/binding.js';
import type { Fault } from '../graph/fault.js';
import type { Plan } from '../graph/plan.js';
import { NONE } from '../values.js';
import type { Owner } from './owner.js';

export const BUILDING = 0;
export const LOADING = 1;
export const READY = 2;
export const FAILED = 3;

// Where an engine lacks these symbols, compilers lower `using` to the registered ones.
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for('Symbol.dispose')) as typeof Symbol.dispose;
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = (Symbol.asyncDispose ??
  Symbol.for('Symbol.asyncDispose')) as typeof Symbol.asyncDispose;

type Method = (this: unknown) => unknown;

function method(value: unknown): Method | undefined {
  return typeof value === 'function' ? (value as Method) : undefined;
}

// These two ask with `in` first: an RPC client answers to every name, and a strict config throws at unknown ones.

export function disposerOf(value: unknown): Method | undefined {
  if (!isObject(value)) return undefined;
  return (
    method(ASYNC_DISPOSE in value && value[ASYNC_DISPOSE]) ??
    method(DISPOSE in value && value[DISPOSE]) ??
    method('dispose' in value && value.dispose)
  );
}

export function mounterOf(value: unknown): Method | undefined {
  return method(isObject(value) && 'onMount' in value && value.onMount);
}

/** A quick way to rule out most class instances. Reading is twice as fast as asking with `in`. */
export function mayHaveLifecycle(instance: unknown): boolean {
  const members = instance as Record<string | symbol, unknown>;
  try {
    return !!(members['dispose'] || members['onMount'] || members[DISPOSE] || members[ASYNC_DISPOSE]);
  } catch {
    return true;
  }
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? !!value : typeof value === 'function';
}

/** `true` for what a scope owns, a value or a wrapper. For a disposed instance, the owner that it had. */
const claims = new WeakMap<object, Owner | true>();

export function speakFor(value: unknown): void {
  if (isObject(value)) claims.set(value, true);
}

/**
 * Whether an object's lifecycle is settled already. A disposed one may get a new owner, as a pooled
 * connection does, but not through a load that outlasted the old one.
 */
export function isSpokenFor(value: unknown, owner: Owner): boolean {
  const claim = claims.get(value as object);
  return claim === true || (!!claim && owner.at(claim.shape) === claim);
}

/** One instance in one owner. A transient gets a cell only if it is async or has a lifecycle. */
export class Cell {
  declare readonly plan: Plan;
  declare readonly owner: Owner;
  state: number = BUILDING;
  /** The instance; while loading its `Pending`, and after a failed load its `Fault`. */
  value: unknown = undefined;
  /** Whether the instance's lifecycle methods are this cell's to call. */
  managed = false;
  /** Whether one of them is `onMount`. */
  mounts = false;
  /**
   * Set until a request outside render, or a render that commits, has used this cell: the other dormant
   * cells that it was built from. What only an abandoned render built stays dormant, and never mounts.
   */
  dormant: readonly Cell[] | undefined = undefined;
  /** Set while mounted. */
  cleanup: (() => unknown) | true | undefined = undefined;

  constructor(plan: Plan, owner: Owner) {
    this.plan = plan;
    this.owner = owner;
  }

  get fault(): Fault {
    return this.value as Fault;
  }

  fill(value: unknown): this {
    this.state = READY;
    this.value = value;
    return this;
  }

  wake(): void {
    const { dormant } = this;
    if (!dormant) return;
    this.dormant = undefined;
    for (const need of dormant) need.wake();
    this.mount();
  }

  mount(): void {
    if (this.mounts && !this.dormant && !this.cleanup && this.owner.shown) this.callOnMount();
  }

  private callOnMount(): void {
    const { owner, value } = this;
    this.cleanup = true;
    owner.guard(() => {
      this.cleanup = method(mounterOf(value)?.call(value)) ?? true;
    });
    // Its own onMount may have hidden or disposed the owner.
    if (!owner.shown) this.unmount();
  }

  unmount(): void {
    const { cleanup } = this;
    this.cleanup = undefined;
    if (typeof cleanup === 'function') this.owner.guard(cleanup);
  }

  /** The calls that dispose the instance, in order. */
  disposers(): (() => unknown)[] {
    const { value, managed } = this;
    const { dispose, teardown } = this.plan.binding as Binding;
    const convention = managed && !dispose ? disposerOf(value) : undefined;
    const calls = (teardown?.(this.owner) ?? NONE).map((step) => () => step(value, convention));
    if (dispose) calls.push(() => dispose(value));
    else if (convention) calls.push(() => convention.call(value));
    if (managed && isObject(value)) claims.set(value, this.owner);
    return calls;
  }
}
