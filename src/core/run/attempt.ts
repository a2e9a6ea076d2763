import { NONE } from '../collections.js';
import type { Shape } from '../model/shape.js';
import { Cell, READY } from './cell.js';
import { Owner } from './owner.js';

/** The caller cannot wait, so a transient that is not ready would be built for nobody. */
export const SYNC = 0;
export const WAIT = 1;
/** As `WAIT`, but a failure that React is still showing is not tried again. */
export const RENDER = 2;
/** As `RENDER`, for the request that a scope makes for an eager service. Nobody waits for its result. */
export const EAGER = 3;
export type Mode = typeof SYNC | typeof WAIT | typeof RENDER | typeof EAGER;

/** What can be built for one consumer alone: a transient, or the frame of a factory call. */
type Part = Cell | Owner;

/**
 * One try at a request, or at building a shared or async service for it. Plans pass it down, and it
 * collects what they use and make on the way.
 *
 * When a build fails, the transients and factory products that were made only for it, its parts, are disposed.
 * They are noted on the attempt of the nearest shared service or request, the `keeper`. A service that calls its
 * own factory or deferred while it is being built is the `heir` of that request: it takes over the parts.
 */
export class Attempt {
  declare readonly mode: Mode;
  /** The number of services under construction on the stack. */
  declare depth: number;
  /** The request that it is part of, which is itself if it is one. */
  declare readonly request: Attempt;
  /** The attempt whose failure undoes this one's parts: itself, or for a transient that of its consumer. */
  declare keeper: Attempt;
  /** What it is building, unless it is a request. */
  declare cell: Cell | undefined;
  /** If it is a request: where it was made, or where the one was made on whose behalf it runs. */
  from: Shape | undefined = undefined;
  /** Whether it succeeded, once it has settled. */
  outcome: boolean | undefined = undefined;
  /** The cells that it has used which mount or load, or were built from such. */
  used: Cell[] | undefined = undefined;
  #parts: Part[] | undefined = undefined;
  /** Called when it has succeeded or failed. */
  declare onSettled?: ((succeeded: boolean) => void)[] | undefined;

  constructor(mode: Mode, depth: number, outer?: Attempt, cell?: Cell) {
    this.mode = mode;
    this.depth = depth;
    this.request = outer?.request ?? this;
    this.keeper = outer && !cell?.plan.home ? outer.keeper : this;
    this.cell = cell;
  }

  get isRunning(): boolean {
    return this.outcome === undefined;
  }

  /** The attempt that must undo this one's work if it fails. There is none once all that could have are over. */
  get undoer(): Attempt | undefined {
    if (this.isRunning) return this;
    return this.outcome && this.keeper !== this ? this.keeper.undoer : undefined;
  }

  use(cell: Cell): void {
    (this.used ??= []).push(cell);
  }

  /** Notes something that was built for this attempt alone, and so goes if that fails. */
  addPart(part: Part): void {
    const { keeper } = this;
    if (keeper.isRunning) (keeper.#parts ??= []).push(part);
    else if (!keeper.outcome) disposeParts([part]);
  }

  /** `heir` is the attempt on whose behalf a request was made. It may yet fail, and so takes the parts over. */
  settle(succeeded: boolean, heir?: Attempt): void {
    const parts = this.#parts;
    const { onSettled } = this;
    this.outcome = succeeded;
    if (heir) this.keeper = heir.keeper;
    // A factory or a deferred keeps the attempt that it was made in, which must then keep nothing.
    this.#parts = this.used = this.cell = undefined;
    if (parts && !succeeded) disposeParts(parts);
    else if (parts && heir) for (const part of parts) heir.addPart(part);
    if (onSettled) for (const listener of onSettled.splice(0)) listener(succeeded);
  }
}

/** Moves the parts to an owner of their own and disposes that, so they go in order, and a load goes when it arrives. */
function disposeParts(parts: readonly Part[]): void {
  const calls = new Set(parts.filter((part) => part instanceof Owner));
  const [first] = parts as [Part];
  const { scope } = first instanceof Cell ? first.owner : first;
  const frame = new Owner(scope.shape.frame(NONE), scope);
  for (const cell of parts) {
    if (!(cell instanceof Cell) || cell.isShared || cell.owner.disposed || calls.has(cell.owner)) continue;
    cell.owner.untrack(cell);
    cell.owner = frame;
    if (cell.state === READY) frame.track(cell);
  }
  frame.children = calls;
  frame.disposeAndReport();
}
