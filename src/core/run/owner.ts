import { NONE } from '../collections.js';
import { inMicrotask } from '../microtask.js';
import type { Binding } from '../model/binding.js';
import { CONTAINER, FRAME, report, type Shape } from '../model/shape.js';
import type { Cell } from './cell.js';
import { DISPOSED, disposeLate, disposeOwner, isDisposingWithin, OPEN } from './disposal.js';
import { hydration } from './hydration.js';
import { observer } from './observer.js';
import { neverOwn } from './ownership.js';
import { isThenable } from './pending.js';

// oxlint-disable typescript/no-this-alias -- owners nest without limit, so the walks up the tree are loops

/** The instances of one scope, or of one frame: a factory call, or what a hook keeps for its component. */
export class Owner {
  declare readonly shape: Shape;
  declare readonly parent: Owner | undefined;
  /** Its values, and then the cells of its shared instances, in the slots that the shape hands out. */
  declare slots: unknown[];
  /** The last built of its instances with a lifecycle. Each leads to the one before. */
  lastTracked: Cell | undefined = undefined;
  children: Set<Owner> | undefined = undefined;
  state = OPEN;
  /** Whether React has ever committed it. */
  committed = false;
  #viewers = 0;
  #attached = false;

  // Few owners get these fields, so that a scope for each table row stays small.
  /** Called when disposal starts, and when it is complete. */
  declare onDisposing?: Set<() => void>;
  declare onDisposed?: (() => void)[];
  /** Whether it, or a frame of it, has ever had something to mount. */
  declare mounts?: boolean;
  /** Whether a load has needed one of this scope's services to be mounted. */
  declare servesLoads?: boolean;
  /** Set until its eager services have been built. See scope/eager.ts. */
  declare buildEager?: (() => void) | undefined;
  /** Its eager bindings that nobody has asked for, whose failure has no caller to go to. */
  declare unasked?: Set<Binding>;
  /** Set on a factory call's frame, which is shown whenever its parent is. */
  declare isCall?: boolean;
  /** Reorders the tracked cells when build order is not dependency order; see `deferred`. */
  declare sort?: (cells: Cell[]) => Cell[];

  constructor(shape: Shape, parent: Owner | undefined, values: readonly unknown[] = NONE) {
    this.shape = shape;
    this.parent = parent;
    // An empty array would make room for 17 on its first element.
    this.slots = Array<unknown>(Math.min(shape.slotCount, 16));
    for (let index = 0; index < values.length; index++) neverOwn((this.slots[index] = values[index]));
  }

  /** This owner or the one above it that has `shape`. */
  at({ depth }: Shape): Owner {
    let owner: Owner = this;
    while (owner.shape.depth > depth) owner = owner.parent as Owner;
    return owner;
  }

  /** Itself, or the scope that it is a frame of. */
  get scope(): Owner {
    return nearest(this, ({ shape }) => shape.kind !== FRAME);
  }

  /** A parent does not know of a child that is not attached, so that child has to look up to see if it is disposed. */
  private get effectiveState(): number {
    return this.#attached ? this.state : nearest(this, (owner) => owner.#attached || owner.state).state;
  }

  /** True from the start of disposal, this owner's or one's above it. */
  get disposed(): boolean {
    return this.effectiveState !== OPEN;
  }

  /** True once the last disposer has run. */
  get fullyDisposed(): boolean {
    return this.effectiveState === DISPOSED;
  }

  get shown(): boolean {
    return !this.disposed && nearest(this, ({ isCall }) => !isCall).#viewers > 0;
  }

  /** Makes the parent keep this owner. Until then it can be garbage collected, arguments and all. */
  attach(): void {
    if (this.#attached || this.disposed) return;
    for (let owner: Owner | undefined = this; owner?.shape.kind && !owner.#attached; owner = owner.parent) {
      owner.#attached = true;
      if (!owner.shape.isRoot) ((owner.parent as Owner).children ??= new Set()).add(owner);
      observer?.changed(owner);
    }
  }

  track(cell: Cell): void {
    if (this.disposed) {
      disposeLate(cell);
    } else if (this.shape.kind === CONTAINER) {
      // A container outlives every root, so nothing would ever stop what it started.
      cell.onMount = undefined;
    } else {
      this.attach();
      if (cell.onMount) noteMounts(this);
      if (this.lastTracked) cell.previous = this.lastTracked;
      this.lastTracked = cell;
    }
  }

  untrack(cell: Cell): void {
    let next = this.lastTracked;
    while (next && next !== cell && next.previous !== cell) next = next.previous;
    if (next === cell) this.lastTracked = cell.previous;
    else if (next) next.previous = cell.previous;
    cell.previous &&= undefined;
  }

  /** Calls `listener` when disposal starts, unless the returned function is called first. */
  whenDisposing(listener: () => void): () => boolean {
    const listeners = (this.onDisposing ??= new Set()).add(listener);
    this.attach();
    return () => listeners.delete(listener);
  }

  /** React has committed this owner. From now on, what a load needs of it runs while the load does. */
  commit(): void {
    this.attach();
    for (let owner: Owner | undefined = this; owner && !owner.committed; owner = owner.parent) {
      owner.committed = true;
      hydration.watcher?.committing(owner);
      // React is in an insertion effect, where a user's code may not run.
      if (owner.buildEager) inMicrotask(owner.buildEager);
      if (owner.servesLoads) inMicrotask(updateCells.bind(undefined, owner, false));
    }
  }

  /** Showing an owner shows those above it first, because its dependencies live there. */
  show(): void {
    const hidden: Owner[] = [];
    for (let owner: Owner | undefined = this; owner && !owner.#viewers; owner = owner.parent) hidden.push(owner);
    // Built while the owner is still hidden, so that they mount in order with the rest.
    for (const owner of hidden.reverse()) owner.buildEager?.();
    let viewed: Owner | undefined = this;
    while (viewed && !viewed.#viewers++) viewed = viewed.parent;
    for (const owner of hidden) if (owner.mounts) updateCells(owner, false);
  }

  hide(): void {
    for (let owner: Owner | undefined = this; owner && !--owner.#viewers; owner = owner.parent) {
      if (owner.mounts) updateCells(owner, true);
    }
  }

  /** The tracked cells, dependencies first. */
  ordered(): Cell[] {
    const cells: Cell[] = [];
    for (let cell = this.lastTracked; cell; cell = cell.previous) cells.push(cell);
    cells.reverse();
    return this.sort?.(cells) ?? cells;
  }

  /** Runs a user's callback that has no caller to throw to. */
  guard(callback: () => unknown): void {
    const fail = (error: unknown): void => report(this.shape, error);
    try {
      const result = callback();
      if (isThenable(result)) result.then(undefined, fail);
    } catch (error) {
      fail(error);
    }
  }

  /** Disposes, and rejects if a disposer failed. */
  dispose(): Promise<void> {
    return new Promise((resolve, reject) => {
      // This disposal has to wait for the disposer that is asking for it, which must then not wait in turn.
      if (isDisposingWithin(this)) resolve(this.disposeAndReport());
      else disposeOwner(this, (failure) => (failure ? reject(failure) : resolve()));
    });
  }

  /** Disposes, and sends failures to `onError`. */
  disposeAndReport(): void {
    disposeOwner(this);
  }
}

/** `owner` or the nearest above it that passes `test`; else the topmost. */
function nearest(owner: Owner, test: (owner: Owner) => unknown): Owner {
  while (owner.parent && !test(owner)) owner = owner.parent;
  return owner;
}

/** Marks `owner`, and from a frame up to its scope. */
function noteMounts(owner: Owner): void {
  owner.mounts = true;
  while (owner.shape.kind === FRAME) (owner = owner.parent as Owner).mounts = true;
}

/** Mounts or unmounts what an owner and its frames have. */
function updateCells(top: Owner, dependantsFirst: boolean): void {
  const owners = [top];
  const cells: Cell[] = [];
  for (const owner of owners) {
    for (const cell of owner.ordered()) if (cell.onMount) cells.push(cell);
    for (const child of owner.children ?? NONE) if (child.mounts && child.shape.kind === FRAME) owners.push(child);
  }
  for (const cell of dependantsFirst ? cells.reverse() : cells) cell.update();
}
