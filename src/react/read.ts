import {
  errorFor,
  faultOf,
  isId,
  isPending,
  LOADING,
  planRequest,
  RENDER,
  request,
  type Box,
  type Cell,
  type Owner,
} from '../core/internal.js';
import { follow, thrownInRender } from './failures.js';
import { Unresolved, type Attempt, type Caller, type Handle } from './handle.js';
import { suspend } from './parking.js';
import { watchUnmounted } from './stalls.js';

function track(load: Promise<Box>): Attempt {
  const attempt: Attempt = { load };
  load.then(
    (box) => (attempt.box = box),
    (failure: unknown) => (attempt.failure = failure),
  );
  return attempt;
}

/** The lowest handle from `handle` up whose owner has a load in flight. */
function holderOfLoad(handle: Handle): Handle | undefined {
  const loading = (handle.used ?? []).filter(({ state }) => state === LOADING);
  const depth = Math.max(...loading.map(({ owner }) => owner.shape.depth));
  let found: Handle | undefined = handle;
  while (found && !(found.owner && (!found.end || found.details) && found.owner.shape.depth <= depth))
    found = found.parent;
  return found;
}

function resolve(handle: Handle, state: Unresolved): unknown {
  const owner = handle.owner ?? (handle.parent?.owner as Owner);
  let { attempt } = state;
  if (attempt?.box) return attempt.box[0];
  try {
    if (faultOf(attempt?.failure)?.origin.held) throw errorFor(attempt?.failure, owner.shape);
    if (!attempt || attempt.failure) {
      const used: Cell[] = [];
      const result = request(state.plan(), owner, RENDER, used);
      if (used.length) handle.used = used;
      if (process.env.NODE_ENV !== 'production' && used.length) watchUnmounted(used);
      if (!isPending(result)) return result;
      attempt = state.attempt = track(result.promise);
    }
  } catch (error) {
    throw thrownInRender(error);
  }
  follow(attempt.load, owner.shape.tree);
  throw suspend(holderOfLoad(handle), attempt.load);
}

/** Gives a hook's result, or suspends until there is one, or throws to the error boundary. */
export function read(handle: Handle): unknown {
  const { result: state } = handle;
  return state instanceof Unresolved ? (handle.result = resolve(handle, state)) : state;
}

export const NEEDS_HANDLE: unique symbol = Symbol();

function requestShared(owner: Owner, id: unknown): unknown {
  const plan = isId(id) ? planRequest(owner.shape, id) : undefined;
  if (!plan?.home || plan.async) return NEEDS_HANDLE;
  const dormant: Cell[] = [];
  try {
    const result = request(plan, owner, RENDER, dormant);
    return dormant.length ? NEEDS_HANDLE : result;
  } catch (error) {
    throw thrownInRender(error);
  }
}

/**
 * The short way for most hooks: a service that a scope keeps, with nothing to wait for or to mount, needs
 * no handle. Any render may overwrite the caller's note of it, as asking again gives the same.
 */
export function readShared(caller: Caller, owner: Owner, id: unknown): unknown {
  if (caller.source === owner && caller.id === id) return caller.shared;
  caller.shared = caller.handle ? NEEDS_HANDLE : requestShared(owner, id);
  caller.source = owner;
  caller.id = id;
  return caller.shared;
}
