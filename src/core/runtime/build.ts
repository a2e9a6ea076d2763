import type { Binding } from '../graph/binding.js';
import { cycle, disposed, failedAt, MAX_DEPTH, tooDeep } from '../graph/fault.js';
import type { Plan } from '../graph/plan.js';
import type { Shape } from '../graph/shape.js';
import { NONE } from '../values.js';
import { BUILDING, Cell, disposerOf, FAILED, isSpokenFor, LOADING, mounterOf, READY, speakFor } from './cell.js';
import { observing } from './observer.js';
import type { Owner } from './owner.js';
import { after, ignore, isPending, Pending } from './pending.js';

/** The caller cannot wait, so a transient that is not ready would be built for nobody. */
export const SYNC = 0;
export const WAIT = 1;
/** As `WAIT`, but a failure that React is still showing is not tried again. */
export const RENDER = 2;
export type Mode = typeof SYNC | typeof WAIT | typeof RENDER;

/** The state of the request that is running. Building is synchronous between awaits, so one is enough. */
export const running = {
  /** The number of services under construction on the stack. */
  depth: 0,
  /** The dormant cells used so far. A build takes its own off the end, and leaves itself in their place. */
  dormant: [] as Cell[],
  /** Instances of inversify's request scope, for each owner. */
  shared: undefined as Map<Owner, Map<unknown, unknown>> | undefined,
};

export function resolveAll(plans: readonly Plan[], owner: Owner, mode: Mode): unknown[] {
  const results: unknown[] = [];
  for (const plan of plans) results.push(plan.get(owner, mode));
  return results;
}

export function transientGetter(plan: Plan, binding: Binding): Plan['get'] {
  return (owner, mode) => build(plan, binding, owner, mode);
}

export function sharedGetter(plan: Plan, binding: Binding, home: Shape): Plan['get'] {
  const slot = home.slotOf(binding);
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
      return build(plan, binding, owner, mode || WAIT, cell);
    } catch (fault) {
      owner.cells[slot] = undefined;
      throw fault;
    }
  };
}

function build(plan: Plan, binding: Binding, owner: Owner, mode: Mode, cell?: Cell): unknown {
  if (running.depth >= MAX_DEPTH) throw tooDeep(owner.shape, binding);
  const started = observing.observer ? performance.now() : 0;
  const mark = running.dormant.length;
  let result: unknown;
  running.depth++;
  try {
    result = binding.around
      ? binding.around(() => construct(plan, binding, owner, mode), owner)
      : construct(plan, binding, owner, mode);
  } catch (thrown) {
    throw failure(binding, owner, started, thrown);
  } finally {
    running.depth--;
  }

  if (plan.async && isPending(result)) {
    return load(cell ?? new Cell(plan, owner), binding, result, mark, started);
  }
  const kept = keep(plan, binding, owner, result, cell);
  observing.observer?.built(owner, binding, started);
  if (kept && (running.dormant.length > mark || (kept.managed && mounterOf(result)))) makeDormant(kept, mark);
  return result;
}

function construct(plan: Plan, binding: Binding, owner: Owner, mode: Mode): unknown {
  const create = binding.create as NonNullable<Binding['create']>;
  const args = resolveAll(plan.needs, owner, mode);
  if (!plan.async) return create(args, owner);
  if (mode === SYNC && (binding.async === 'always' || args.some(isPending))) {
    return new Pending(new Promise(ignore), args.find(isPending));
  }
  return after(args, (values) => {
    if (owner.disposed) throw disposed(owner.shape);
    return create(values, owner);
  });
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
      cell.managed = false;
      throw cell.value;
    });
  cell.state = LOADING;
  makeDormant(cell, mark);
  return (cell.value = new Pending(promise, result, binding));
}

/** Stores a new instance, and hands it to its owner if there is anything to mount or dispose. */
function keep(plan: Plan, binding: Binding, owner: Owner, value: unknown, shared?: Cell): Cell | undefined {
  const { unmanaged, teardown } = binding;
  const managed = !unmanaged && !!(disposerOf(value) ?? mounterOf(value)) && !isSpokenFor(value, owner);
  // An instance of inversify's request scope comes by once for each consumer.
  const tornDown = !!teardown?.(owner).length && !(binding.around && isSpokenFor(value, owner));
  const tracked = managed || tornDown || !!binding.dispose;
  if (tracked || unmanaged) speakFor(value);
  if (!shared && !tracked) return undefined;
  const cell = shared ?? new Cell(plan, owner);
  cell.state = READY;
  cell.value = value;
  cell.managed = managed;
  if (tracked) owner.track(cell);
  return cell;
}
