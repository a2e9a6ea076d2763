import { describe } from '../describe.js';
import type { Binding } from '../graph/binding.js';
import { CONTAINER, type Shape } from '../graph/shape.js';
import type { ServiceScope } from '../scope.js';
import { NONE } from '../values.js';
import { Cell, speakFor } from './cell.js';
import { observing } from './observer.js';
import { isThenable } from './pending.js';

const OPEN = 0;
const SEALED = 1;
const CLOSING = 2;
const CLOSED = 3;

/** A child to close, a cell to dispose or a disposer to call. An owner's last job is itself. */
type Job = Owner | Cell | (() => unknown);

/** What few owners need, kept apart so that a scope for each table row stays small. */
interface Extras {
  scope?: ServiceScope;
  /** Instances by id, for repeated `get` calls. */
  ready?: Map<unknown, unknown>;
  controller?: AbortController;
  /** Reorders `tracked` when build order is not dependency order; see `deferred`. */
  sort?: (cells: Cell[]) => Cell[];
  closing?: Promise<void> | undefined;
  /** Set on a factory call's frame, which is shown whenever its parent is. */
  follows?: boolean;
  product?: unknown;
}

/** The instances of one scope, one factory call or one component. */
export class Owner {
  declare readonly shape: Shape;
  declare readonly parent: Owner | undefined;
  declare values: readonly unknown[];
  /** Shared instances, by the slots that the shape hands out. */
  declare cells: (Cell | undefined)[];
  /** Instances with a lifecycle, in build order, so dependencies come first. */
  tracked: Cell[] | undefined = undefined;
  children: Set<Owner> | undefined = undefined;
  extras: Extras | undefined = undefined;
  #viewers = 0;
  #state = OPEN;
  #attached = false;

  constructor(shape: Shape, parent: Owner | undefined, values: readonly unknown[] = NONE) {
    this.shape = shape;
    this.parent = parent;
    this.values = values;
    // An empty array would make room for 17 on its first element.
    this.cells = Array<undefined>(Math.min(shape.slotCount, 16));
    for (const value of values) speakFor(value);
  }

  /** This owner or the one above it that has `shape`. */
  at({ depth }: Shape): Owner {
    // oxlint-disable-next-line typescript/no-this-alias
    let owner: Owner = this;
    while (owner.shape.depth > depth) owner = owner.parent as Owner;
    return owner;
  }

  /** True from the start of disposal, this owner's or one's above it. */
  get disposed(): boolean {
    return this.#state !== OPEN || (!this.#attached && !!this.parent?.disposed);
  }

  /** True once the last disposer has run. */
  get gone(): boolean {
    return this.#state === CLOSED || (!this.#attached && !!this.parent?.gone);
  }

  get shown(): boolean {
    // A container has no parent. It keeps no list of instances, so it could never unmount one.
    return this.#state === OPEN && !!this.parent && (this.extras?.follows ? this.parent.shown : this.#viewers > 0);
  }

  /** Makes the parent keep this owner. Until then it can be garbage collected, arguments and all. */
  attach(): void {
    const { parent } = this;
    if (this.#attached || !parent || this.disposed) return;
    this.#attached = true;
    if (parent.shape.kind !== CONTAINER) {
      parent.attach();
      (parent.children ??= new Set()).add(this);
    }
    observing.observer?.changed(this);
  }

  /** React has committed this owner. From now on, what a load needs runs while the load does. */
  commit(): void {
    this.attach();
  }

  track(cell: Cell): void {
    if (this.disposed) {
      this.#report((errors) => this.#drain([cell], errors));
    } else if (this.shape.kind !== CONTAINER) {
      this.attach();
      if (this.tracked) this.tracked.push(cell);
      else this.tracked = [cell];
    }
  }

  /** Showing an owner shows those above it first, because its dependencies live there. */
  show(): void {
    if (this.#viewers++) return;
    this.parent?.show();
    this.#mount();
  }

  hide(): void {
    if (--this.#viewers) return;
    this.#unmount();
    this.parent?.hide();
  }

  #ordered(): readonly Cell[] {
    return this.tracked ? (this.extras?.sort?.(this.tracked) ?? this.tracked) : NONE;
  }

  #mount(): void {
    for (const cell of this.#ordered()) cell.mount();
    if (this.children) for (const child of this.children) if (child.extras?.follows) child.#mount();
  }

  #unmount(): void {
    if (this.children) for (const child of this.children) if (child.extras?.follows) child.#unmount();
    const cells = this.#ordered();
    for (let index = cells.length; index--;) cells[index]?.unmount();
  }

  /** Runs a user's callback that has no caller to throw to. */
  guard(callback: () => unknown): void {
    try {
      const result = callback();
      if (isThenable(result)) result.then(undefined, (error) => this.#onError(error));
    } catch (error) {
      this.#onError(error);
    }
  }

  #onError(error: unknown): void {
    (this.shape.tree.onError ?? globalThis.reportError ?? console.error)(error);
  }

  /** Disposes, and rejects if a disposer failed. */
  async dispose(): Promise<void> {
    const errors: unknown[] = [];
    await this.#close(errors);
    if (errors.length) throw aggregate(errors);
  }

  /** Disposes, and sends failures to `onError`. */
  discard(): void {
    this.#report((errors) => this.#close(errors));
  }

  #report(work: (errors: unknown[]) => Promise<void> | undefined): void {
    const errors: unknown[] = [];
    const report = (): void => {
      if (errors.length) this.#onError(aggregate(errors));
    };
    const running = work(errors);
    if (running) void running.then(report);
    else report();
  }

  /** Ends all activity in the subtree at once, though an async disposer may hold up the rest. */
  #seal(): void {
    if (this.#state !== OPEN) return;
    this.#state = SEALED;
    this.extras?.ready?.clear();
    if (this.children) for (const child of this.children) child.#seal();
    this.#unmount();
    this.extras?.controller?.abort();
  }

  #close(errors: unknown[]): Promise<void> | undefined {
    this.#seal();
    if (this.#state !== SEALED) return this.extras?.closing;
    this.#state = CLOSING;
    const jobs: Job[] = [this, ...this.#ordered()];
    if (this.children) for (const child of this.children) jobs.push(child);
    const running = this.#drain(jobs, errors);
    if (running) (this.extras ??= {}).closing = running;
    return running;
  }

  /** Runs jobs from last to first, synchronously until one returns a promise. */
  #drain(jobs: Job[], errors: unknown[]): Promise<void> | undefined {
    for (let job = jobs.pop(); job; job = jobs.pop()) {
      try {
        if (job instanceof Cell) {
          const binding = job.plan.binding as Binding;
          for (const call of job.disposers().reverse()) {
            jobs.push(observing.observer?.disposing(this, binding, call) ?? call);
          }
          continue;
        }
        const result = job === this ? this.#finish() : job instanceof Owner ? job.#close(errors) : job();
        if (isThenable(result)) {
          return Promise.resolve(result)
            .catch((error: unknown) => errors.push(error))
            .then(() => this.#drain(jobs, errors));
        }
      } catch (error) {
        errors.push(error);
      }
    }
    return undefined;
  }

  #finish(): void {
    this.#state = CLOSED;
    this.cells = [];
    this.values = NONE;
    this.tracked = undefined;
    if (this.extras) this.extras.product = undefined;
    this.parent?.children?.delete(this);
    observing.observer?.changed(this);
  }
}

function aggregate(errors: unknown[]): AggregateError {
  return new AggregateError(errors, `Disposal failed: ${errors.map((error) => describe(error)).join('; ')}`);
}
