import {
  errorFor,
  faultOf,
  isPending,
  LOADING,
  RENDER,
  request,
  type Box,
  type Cell,
  type Owner,
} from '../core/internal.js';
import { follow, thrownInRender } from './failures.js';
import { Unresolved, type Handle, type WatchedLoad } from './handle.js';
import { suspend } from './parking.js';
import { watchUnmounted } from './stalls.js';

function track(load: Promise<Box>): WatchedLoad {
  const watched: WatchedLoad = { load };
  load.then(
    (box) => (watched.box = box),
    (failure: unknown) => (watched.failure = failure),
  );
  return watched;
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
  let { watched } = state;
  if (watched?.box) return watched.box[0];
  try {
    if (faultOf(watched?.failure)?.origin.held) throw errorFor(watched?.failure, owner.shape);
    if (!watched || watched.failure) {
      const used: Cell[] = [];
      const result = request(state.plan(), owner, RENDER, used);
      if (used.length) handle.used = used;
      if (process.env.NODE_ENV !== 'production' && used.length) watchUnmounted(used);
      if (!isPending(result)) return result;
      watched = state.watched = track(result.promise);
    }
  } catch (error) {
    throw thrownInRender(error);
  }
  follow(watched.load, owner.shape.tree);
  throw suspend(holderOfLoad(handle), watched.load);
}

/** Gives a hook's result, or suspends until there is one, or throws to the error boundary. */
export function read(handle: Handle): unknown {
  const { result: state } = handle;
  return state instanceof Unresolved ? (handle.result = resolve(handle, state)) : state;
}
