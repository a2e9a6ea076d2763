import type { Binding } from '../graph/binding.js';
import { cycle, disposed, failedAt, MAX_DEPTH, tooDeep } from '../graph/fault.js';
import type { Plan } from '../graph/plan.js';
import type { Shape } from '../graph/shape.js';
import { NONE } from '../values.js';
import {
  BUILDING,
  Cell,
  disposerOf,
  FAILED,
  isSpokenFor,
  LOADING,
  mayHaveLifecycle,
  mounterOf,
  speakFor,
} from './cell.js';
import { constructionOf, RENDER, WAIT, type Mode } from './construct.js';
import { observing } from './observer.js';
import type { Owner } from './owner.js';
import { isPending, Pending } from './pending.js';

/** The state of the request that is running. Building is synchronous between awaits, so one is enough. */
export const running = {
  /** The number of services under construction on the stack. */
  depth: 0,
  /** The dormant cells used so far. A build takes its own off the end, and leaves itself in their place. */
  dormant: [] as Cell[],
  /** Instances of inversify's request scope, for each owner. */
  shared: undefined as Map<Owner, Map<unknown, unknown>> | undefined,
};

export function sharedGetter(plan: Plan, binding: Binding, home: Shape): Plan['get'] {
  const slot = home.slotOf(binding);
  const build = builderOf(plan, binding);
  return (asker, mode) => {
    const owner = asker.at(home);
    const known = owner.cells[slot];
    if (known?.state === BUILDING) throw cycle(home, binding);
    if (known && known.state !== FAILED) {
      if (known.dormant) running.dormant.push(known);
      return known.value;
    }
    if (known && mode === RENDER && known.fault.origin.held) throw known.fault;
    const cell = (owner.cells[slot] = new Cell(plan, owner));
    try {
      return build(owner, mode || WAIT, cell);
    } catch (fault) {
      owner.cells[slot] = undefined;
      throw fault;
    }
  };
}

/** The function that builds a new instance: into `cell` for a shared service, else as a transient. */
export function builderOf(plan: Plan, binding: Binding): (owner: Owner, mode: Mode, cell?: Cell) => unknown {
  const construct = constructionOf(plan, binding);
  const isPlainClass = !!binding.implementation && !plan.async && !binding.dispose && !binding.teardown;
  return (owner, mode, cell) => {
    if (running.depth >= MAX_DEPTH) throw tooDeep(owner.shape, binding);
    const { observer } = observing;
    const started = observer ? performance.now() : 0;
    const mark = running.dormant.length;
    let result: unknown;
    running.depth++;
    try {
      result = construct(owner, mode);
    } catch (thrown) {
      throw failure(binding, owner, started, thrown);
    } finally {
      running.depth--;
    }

    if (plan.async && isPending(result)) return load(cell ?? new Cell(plan, owner), binding, result, mark, started);
    const kept =
      isPlainClass && !mayHaveLifecycle(result) ? cell?.fill(result) : keep(plan, binding, owner, result, cell);
    observer?.built(owner, binding, started);
    if (kept && (running.dormant.length > mark || kept.mounts)) makeDormant(kept, mark);
    return result;
  };
}

function failure(binding: Binding, owner: Owner, started: number, thrown: unknown): unknown {
  const fault = failedAt(binding, owner.shape, thrown);
  observing.observer?.failed(owner, binding, started, fault);
  return fault;
}

function makeDormant(cell: Cell, mark: number): void {
  cell.dormant = running.dormant.length > mark ? running.dormant.splice(mark) : NONE;
  running.dormant.push(cell);
}

function load(cell: Cell, binding: Binding, result: Pending, mark: number, started: number): Pending {
  const { owner, plan } = cell;
  const promise = result.promise
    .then((box) => {
      keep(plan, binding, owner, box[0], cell);
      if (owner.disposed) throw disposed(owner.shape);
      observing.observer?.built(owner, binding, started);
      cell.mount();
      return box;
    })
    .catch((thrown: unknown) => {
      // An aborted load rejects in its own words; the reason is the disposal.
      cell.value = owner.disposed ? disposed(owner.shape, binding) : failure(binding, owner, started, thrown);
      cell.state = FAILED;
      cell.managed = cell.mounts = false;
      throw cell.value;
    });
  cell.state = LOADING;
  makeDormant(cell, mark);
  return (cell.value = new Pending(promise, result, binding));
}

/** Stores a new instance, and hands it to its owner if there is anything to mount or dispose. */
function keep(plan: Plan, binding: Binding, owner: Owner, value: unknown, shared?: Cell): Cell | undefined {
  const { unmanaged, teardown } = binding;
  const mounts = !unmanaged && !!mounterOf(value);
  const managed = (mounts || (!unmanaged && !!disposerOf(value))) && !isSpokenFor(value, owner);
  // An instance of inversify's request scope comes by once for each consumer.
  const tornDown = !!teardown?.(owner).length && !(binding.around && isSpokenFor(value, owner));
  const tracked = managed || tornDown || !!binding.dispose;
  if (tracked || unmanaged) speakFor(value);
  if (!shared && !tracked) return undefined;
  const cell = (shared ?? new Cell(plan, owner)).fill(value);
  cell.managed = managed;
  cell.mounts = managed && mounts;
  if (tracked) owner.track(cell);
  return cell;
}
