import {
  errorFor,
  faultOf,
  isId,
  isObject,
  isPending,
  LOADING,
  planRequest,
  RENDER,
  request,
  type Box,
  type Cell,
  type Owner,
  type Plan,
} from '../core/internal.js';
import { follow, thrownInRender } from './failures.js';
import type { Holder, Lease } from './lease.js';
import { noteSource, suspend } from './parking.js';

/** A load and, once it has settled, how. It must not lead back to the lease, which could then never be collected. */
interface Attempt {
  readonly load: Promise<Box>;
  box?: Box;
  failure?: unknown;
}

/** A hook's result while it has none. */
export class Unresolved {
  declare readonly plan: () => Plan;
  attempt: Attempt | undefined;

  constructor(plan: () => Plan) {
    this.plan = plan;
  }
}

function track(load: Promise<Box>): Attempt {
  const attempt: Attempt = { load };
  load.then(
    (box) => (attempt.box = box),
    (failure: unknown) => (attempt.failure = failure),
  );
  return attempt;
}

/** The lowest lease from `lease` up whose owner has a load in flight. Those below it hold nothing worth parking. */
function leaseToPark(lease: Lease): Lease | undefined {
  const loading = (lease.used ?? []).filter(({ state }) => state === LOADING);
  const depth = Math.max(...loading.map(({ owner }) => owner.shape.depth));
  let found: Lease | undefined = lease;
  while (found && !(found.owner && !found.end && found.owner.shape.depth <= depth)) found = found.parent;
  return found;
}

function resolve(lease: Lease, state: Unresolved): unknown {
  const owner = lease.owner ?? (lease.parent?.owner as Owner);
  let { attempt } = state;
  if (attempt?.box) return attempt.box[0];
  try {
    if (faultOf(attempt?.failure)?.origin.held) throw errorFor(attempt?.failure, owner.shape);
    if (!attempt || attempt.failure) {
      const used: Cell[] = [];
      const result = request(state.plan(), owner, RENDER, used);
      if (used.length) lease.used = used;
      if (!isPending(result)) return result;
      attempt = state.attempt = track(result.promise);
    }
  } catch (error) {
    throw thrownInRender(error);
  }
  follow(attempt.load, owner.shape.tree);
  throw suspend(leaseToPark(lease), attempt.load);
}

/** Gives a hook's result, or suspends until there is one, or throws to the error boundary. */
export function read(lease: Lease): unknown {
  const { result: state } = lease;
  if (!(state instanceof Unresolved)) return state;
  const result = (lease.result = resolve(lease, state));
  if (lease.owner && isObject(result)) noteSource(result, lease);
  return result;
}

export const NEEDS_LEASE: unique symbol = Symbol();

function requestShared(owner: Owner, id: unknown): unknown {
  const plan = isId(id) ? planRequest(owner.shape, id) : undefined;
  if (!plan?.home || plan.async) return NEEDS_LEASE;
  const dormant: Cell[] = [];
  try {
    const result = request(plan, owner, RENDER, dormant);
    return dormant.length ? NEEDS_LEASE : result;
  } catch (error) {
    throw thrownInRender(error);
  }
}

/**
 * The short way for most hooks: a service that a scope keeps, with nothing to wait for or to mount, needs
 * no lease. Any render may overwrite the holder's note of it, as asking again gives the same.
 */
export function readShared(holder: Holder, owner: Owner, id: unknown): unknown {
  if (holder.source === owner && holder.id === id) return holder.shared;
  holder.shared = holder.lease ? NEEDS_LEASE : requestShared(owner, id);
  holder.source = owner;
  holder.id = id;
  return holder.shared;
}
