import { NONE } from '../collections.js';
import type { Method } from '../model/binding.js';
import type { Attempt } from './attempt.js';
import { hydration } from './hydration.js';
import type { Owner } from './owner.js';
import { isThenable } from './pending.js';
import type { Plan } from './plan.js';

export const BUILDING = 0;
export const LOADING = 1;
export const READY = 2;
export const FAILED = 3;

/** One instance in one owner. A transient gets a cell only if it is async or has a lifecycle. */
export class Cell {
  declare readonly plan: Plan;
  declare owner: Owner;
  state: number = BUILDING;
  /** The instance; while loading its `Pending`, and after a failed load its `Fault`. */
  value: unknown = undefined;

  /** The cell that its owner tracked before this one, if any. */
  declare previous?: Cell | undefined;
  /** Set from the start of its disposal: the calls that are still to be made. */
  declare disposers?: (() => unknown)[];
  /** For a transient: the attempt whose failure disposes it, unless another build has been given it too. */
  declare builtFor?: Attempt;
  declare isShared?: boolean;

  // Few cells mount or load, and only those get these fields.
  /** Set on all that mount. For an instance that has only `onStart`, it does nothing. */
  declare onMount?: Method | undefined;
  /** Set until it has been called. */
  declare onStart?: Method | undefined;
  /** Set if it mounts or loads, or was built from cells that do: those cells. */
  declare needs?: readonly Cell[] | undefined;
  /** Whether it may mount: a request outside render has used it, or a render that React has committed. */
  declare awake?: boolean;
  /** The number of running loads that need it. */
  declare loads?: number;
  /** Set while it is kept running for the render that follows a load. */
  declare lingering?: ReturnType<typeof setTimeout> | undefined;
  /** Set while mounted: runs the cleanup of `onMount`. */
  declare unmount?: (() => void) | undefined;
  /** Set from its start until its disposal: runs the cleanup of `onStart`. */
  declare stop?: (() => void) | undefined;

  constructor(plan: Plan, owner: Owner) {
    this.plan = plan;
    this.owner = owner;
  }

  wake(): void {
    if (this.awake) return;
    this.awake = true;
    hydration.watcher?.waking(this);
    for (const need of this.needs ?? NONE) need.wake();
    this.update();
  }

  /** Mounts or unmounts the instance, if it is not as it should be. */
  update(): void {
    const { owner, onMount, onStart, unmount } = this;
    if (!onMount) return;
    const isShown = this.awake && owner.shown;
    if (isShown) this.lingering = undefined;
    const runs = isShown || (!owner.disposed && (this.lingering || (this.loads && owner.scope.committed)));
    if (!runs) {
      unmount?.();
    } else if (onStart) {
      this.onStart = undefined;
      callLifecycle(this, onStart, 'stop');
      // That may have disposed the owner.
      this.update();
    } else if (!unmount) {
      callLifecycle(this, onMount, 'unmount');
    }
  }
}

/** These cells, and all that they were built from. */
export function withNeeds(from: readonly Cell[]): Set<Cell> {
  const cells = new Set(from);
  for (const { needs = NONE } of cells) for (const need of needs) cells.add(need);
  return cells;
}

/** Calls `method`, and sets `cell[field]` to run its cleanup. A cleanup that an async method gives too late runs at once. */
function callLifecycle(cell: Cell, method: Method, field: 'unmount' | 'stop'): void {
  const { owner, value } = cell;
  let cleanup: unknown;
  const cleanUp = (): void => {
    if (cell[field] === cleanUp) cell[field] = undefined;
    if (typeof cleanup === 'function') owner.guard(cleanup as Method);
  };
  const accept = (result: unknown): void => {
    cleanup = result;
    if (cell[field] !== cleanUp) cleanUp();
  };
  cell[field] = cleanUp;
  owner.guard(() => {
    const result = method.call(value);
    return isThenable(result) ? result.then(accept) : accept(result);
  });
}
