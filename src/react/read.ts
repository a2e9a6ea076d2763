import { faultOf } from '../core/graph/fault.js';
import type { Plan } from '../core/graph/plan.js';
import { RENDER } from '../core/runtime/build.js';
import { isObject, LOADING, type Cell } from '../core/runtime/cell.js';
import type { Owner } from '../core/runtime/owner.js';
import { isPending, type Pending } from '../core/runtime/pending.js';
import { errorFor, request } from '../core/runtime/request.js';
import { follow, thrownInRender } from './failures.js';
import type { Lease } from './lease.js';
import { sources, suspend } from './parking.js';

/** A hook's result while it has none: `load` is in flight, or has ended in `failure`. */
export class Unresolved {
  declare readonly plan: () => Plan;
  load: Pending | undefined;
  failure: unknown;

  constructor(plan: () => Plan) {
    this.plan = plan;
  }
}

/** The lowest lease from `lease` up whose owner has a load in flight. Those below it hold nothing worth parking. */
function leaseToPark(lease: Lease): Lease | undefined {
  const loading = (lease.used ?? []).filter(({ state }) => state === LOADING);
  const depth = Math.max(...loading.map(({ owner }) => owner.shape.depth));
  let found: Lease | undefined = lease;
  while (found && !(found.owner && !found.end && found.owner.shape.depth <= depth)) found = found.parent;
  return found;
}

function start(lease: Lease, state: Unresolved, owner: Owner): void {
  if (faultOf(state.failure)?.origin.held) throw errorFor(state.failure, owner.shape);
  const used: Cell[] = [];
  const result = request(state.plan(), owner, RENDER, used);
  if (used.length) lease.used = used;
  if (!isPending(result)) {
    lease.result = result;
    return;
  }
  state.load = result;
  result.promise.then(
    ([value]) => (lease.result = value),
    (failure: unknown) => Object.assign(state, { load: undefined, failure }),
  );
}

/** Gives a hook's result, or suspends until there is one, or throws to the error boundary. */
export function read(lease: Lease): unknown {
  const state = lease.result;
  if (state instanceof Unresolved) {
    const owner = lease.owner ?? (lease.parent?.owner as Owner);
    try {
      if (!state.load) start(lease, state, owner);
    } catch (error) {
      throw thrownInRender(error, owner.shape.tree);
    }
    if (state.load) {
      follow(state.load.promise, owner.shape.tree);
      throw suspend(leaseToPark(lease), state.load.promise);
    }
  }
  const { result } = lease;
  if (lease.owner && !lease.holder && isObject(result)) sources.set(result, lease);
  return result;
}
