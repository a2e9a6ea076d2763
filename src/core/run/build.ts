import { NONE } from '../collections.js';
import { cycle, disposed, failedAt, MAX_DEPTH, tooDeep, type Fault } from '../lookup/fault.js';
import type { Binding } from '../model/binding.js';
import type { Constructor } from '../model/interop.js';
import type { Shape } from '../model/shape.js';
import { active } from './active.js';
import { Attempt, EAGER, RENDER, SYNC, WAIT } from './attempt.js';
import { BUILDING, Cell, FAILED, LOADING } from './cell.js';
import { constructionOf } from './construct.js';
import { hydration } from './hydration.js';
import { watchLoad } from './long-waits.js';
import { observer } from './observer.js';
import type { Owner } from './owner.js';
import { mayHaveLifecycle, takeOwnership } from './ownership.js';
import { isPending, Pending } from './pending.js';
import type { Plan } from './plan.js';
import { exposed, type Since } from './rethrown.js';

type Getter = Plan['get'];

/** The `get` of a service's plan. `verify` plans every binding and runs none, so the code is made on first use. */
export function getService(this: Plan, owner: Owner, attempt: Attempt): unknown {
  const build = builderOf(this, this.binding as Binding);
  this.get = this.home ? sharedGetter(this, build, this.home) : this.async ? asyncGetter(this, build) : build;
  return this.get(owner, attempt);
}

/** Whether the request has a caller, who will hear if `plan` fails. */
function getsOutcome({ request: { mode } }: Attempt, plan: Plan): boolean {
  return mode === SYNC ? !plan.async : mode !== EAGER;
}

function sharedGetter(plan: Plan, build: Getter, home: Shape): Getter {
  const binding = plan.binding as Binding;
  const slot = home.slotOf(binding);
  return (from, attempt) => {
    const owner = from.at(home);
    if (binding.eager && getsOutcome(attempt, plan)) owner.unasked?.delete(binding);
    let cell = owner.slots[slot] as Cell | undefined;
    if (cell?.state === BUILDING) {
      // One of inversify's constraints may end the loop. As in the planner, the inner one is then another instance.
      if (plan.asker?.contextual) return asyncGetter(plan, build)(owner, attempt);
      throw cycle(home, binding);
    }
    if (!cell || cell.state === FAILED) {
      if (cell && attempt.mode >= RENDER && (cell.value as Fault).origin.held) throw cell.value;
      cell = owner.slots[slot] = new Cell(plan, owner);
      try {
        // It is kept for the next request, so its load is worth starting even if this one cannot wait.
        fill(cell, build, new Attempt(attempt.mode || WAIT, attempt.depth, attempt, cell));
      } catch (fault) {
        owner.slots[slot] = undefined;
        throw fault;
      }
    }
    if (cell.needs) {
      attempt.use(cell);
      hydration.watcher?.using(cell);
    }
    return cell.value;
  };
}

/** A transient that may have to load needs a cell and an attempt of its own meanwhile. */
function asyncGetter(plan: Plan, build: Getter): Getter {
  return (owner, attempt) => {
    const cell = new Cell(plan, owner);
    fill(cell, build, new Attempt(attempt.mode, attempt.depth, attempt, cell));
    attempt.addPart(cell);
    if (cell.needs) attempt.use(cell);
    return cell.value;
  };
}

function fill(cell: Cell, build: Getter, attempt: Attempt): void {
  const outer = active.attempt;
  active.attempt = attempt;
  try {
    build(cell.owner, attempt);
  } catch (fault) {
    attempt.settle(false);
    throw fault;
  } finally {
    active.attempt = outer;
  }
  if (cell.state !== LOADING) succeed(cell, attempt);
}

function succeed(cell: Cell, attempt: Attempt): void {
  // What has loaded and mounts nothing is of no further interest.
  const needs = attempt.used?.filter((need) => need.needs);
  if (needs ?? cell.onMount) cell.needs = needs?.length ? needs : cell.onMount && NONE;
  hydration.watcher?.built(cell);
  attempt.settle(true);
}

/** The function that builds a new instance: into the attempt's cell, or else as a transient of that attempt. */
function builderOf(plan: Plan, binding: Binding): Getter {
  const construct = constructionOf(plan, binding);
  const Class = binding.implementation as Constructor;
  const [first, second] = plan.needs;
  const hasCell = !!plan.home || plan.async;
  const isPlainClass = !hasCell && !binding.create && !binding.dispose && !binding.teardown;
  return (owner, attempt) => {
    if (attempt.depth >= MAX_DEPTH) throw tooDeep(owner.shape, binding);
    const started = observer ? performance.now() : 0;
    const since = exposed.now;
    let result: unknown;
    attempt.depth++;
    try {
      if (construct) result = construct(owner, attempt);
      else if (!first) result = new Class();
      else if (!second) result = new Class(first.get(owner, attempt));
      else result = new Class(first.get(owner, attempt), second.get(owner, attempt));
    } catch (thrown) {
      throw failure(binding, owner, thrown, attempt, since, started);
    } finally {
      attempt.depth--;
    }

    if (plan.async && isPending(result)) return load(attempt, binding, result, since, started);
    const isPlain = isPlainClass && !mayHaveLifecycle(result);
    const cell = isPlain
      ? undefined
      : takeOwnership(plan, owner, result, attempt.keeper, hasCell ? attempt.cell : undefined);
    observer?.built(owner, binding, started, result);
    if (cell && !hasCell) {
      attempt.addPart(cell);
      if (cell.onMount) attempt.use(Object.assign(cell, { needs: NONE }));
    }
    return result;
  };
}

function failure(
  binding: Binding,
  owner: Owner,
  thrown: unknown,
  attempt: Attempt,
  since: Since,
  started: number,
): Fault {
  const fault = failedAt(binding, owner.shape, since.restore?.(thrown, attempt) ?? thrown);
  observer?.failed(owner, binding, started, fault);
  return fault;
}

function load(attempt: Attempt, binding: Binding, result: Pending, since: Since, started: number): void {
  const cell = attempt.cell as Cell;
  const { shape } = cell.owner;
  const promise = result.promise
    .then((box) => {
      takeOwnership(cell.plan, cell.owner, box[0], attempt.keeper, cell);
      if (cell.owner.disposed) throw disposed(shape);
      observer?.built(cell.owner, binding, started, box[0]);
      succeed(cell, attempt);
      cell.update();
      return box;
    })
    .catch((thrown: unknown) => {
      // An aborted load rejects in its own words; the reason is the disposal.
      cell.value = cell.owner.disposed
        ? disposed(shape, binding)
        : failure(binding, cell.owner, thrown, attempt, since, started);
      cell.state = FAILED;
      attempt.settle(false);
      throw cell.value;
    });
  cell.state = LOADING;
  cell.needs = attempt.used ??= [];
  cell.value = new Pending(promise, result, binding);
  if (process.env.NODE_ENV !== 'production') watchLoad(cell, attempt);
}
