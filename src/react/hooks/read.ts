import {
  errorFor,
  faultOf,
  ignore,
  invalid,
  isPending,
  LOADING,
  RENDER,
  request,
  type Box,
  type Cell,
  type Owner,
} from '../../core/internal.js';
import { Unresolved, type Handle, type WatchedLoad } from '../handles/handle.js';
import { titleOf } from '../parking/differences.js';
import { hold, thrownInRender } from '../parking/failures.js';
import { disposeSoon, noteWait, parkOpened } from '../parking/parking.js';
import { waitFor } from '../parking/waits.js';
import { isServer, type ReactRoot } from '../react-internals.js';

/** Notes how a load settles, and holds its failure for the retry. */
function watch(load: Promise<Box>, root: ReactRoot | undefined): WatchedLoad {
  const watched: WatchedLoad = { load };
  load.then(
    (box) => (watched.box = box),
    (failure: unknown) => {
      watched.failure = failure;
      const origin = faultOf(failure)?.origin;
      if (origin) hold(origin, root);
    },
  );
  return watched;
}

/** Gives the promise that React has to wait for, and keeps what holds the load for the retry. */
function suspend(handle: Handle, load: Promise<Box>): unknown {
  const loading = (handle.used ?? []).filter(({ state }) => state === LOADING);
  const depth = Math.max(...loading.map(({ owner }) => owner.shape.depth));
  let holder: Handle | undefined = handle;
  while (holder && !(holder.owner && holder.owner.shape.depth <= depth)) holder = holder.parent;
  parkOpened();
  if (holder === handle && !handle.ticket) {
    disposeSoon(handle);
    return invalid(
      `${titleOf(handle)} has to wait for a load, but its provider is in another React root, where a retry cannot ` +
        'find it. Put <ContainerProvider scope={scope}> inside this root, with the scope from useScope().',
    );
  }
  const wait = isServer() ? load.then(ignore, ignore) : waitFor(load, loading);
  noteWait(holder, wait);
  return wait;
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
      if (!isPending(result)) return result;
      watched = state.watched = watch(result.promise, handle.reactRoot);
    }
  } catch (error) {
    throw thrownInRender(error);
  }
  throw suspend(handle, watched.load);
}

/** Gives a hook's result, or suspends until there is one, or throws to the error boundary. */
export function read(handle: Handle): unknown {
  const { result: state } = handle;
  return state instanceof Unresolved ? (handle.result = resolve(handle, state)) : state;
}
