import { faultOf, inBackground, type Origin } from '../../core/internal.js';
import { isBusy, isServer, type ReactRoot } from '../react-internals.js';
import { later, wakeAll } from './waits.js';

// React renders a failing tree several times before the error boundary commits, and does not say when it has.
// A failure is therefore held, so that those renders get the same error instead of a new request.

/** A failure is let go when no render has asked for it for this long. */
const HOLD_MS = 1000;

type Failure = Pick<Origin, 'held'>;

const holds = new Map<Failure, { readonly root: ReactRoot | undefined; readonly cancelTimers: () => void }>();

function letGo(failure: Failure): void {
  holds.get(failure)?.cancelTimers();
  holds.delete(failure);
  failure.held = undefined;
}

/** A render that has thrown the failure may be waiting for another load. Under `act()`, React would report the wake as a mistake. */
function askWaitingRenders(): void {
  if (!(globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean }).IS_REACT_ACT_ENVIRONMENT) wakeAll();
}

/** Holds a failure from now on, and for longer if React is still at work on a render in `root` by then. */
export function hold(failure: Failure, root: ReactRoot | undefined, isThrown?: true): void {
  letGo(failure);
  failure.held = true;
  let cancelLater = isThrown && later(askWaitingRenders, HOLD_MS / 2);
  const letGoIfIdle = (): void => {
    // Not a fake timer: inside act(), React stays busy until all of those have run.
    if (isBusy(root)) cancelLater = later(letGoIfIdle, HOLD_MS);
    else letGo(failure);
  };
  const timer = inBackground(letGoIfIdle, HOLD_MS);
  const cancelTimers = (): void => {
    clearTimeout(timer);
    cancelLater?.();
  };
  holds.set(failure, { root, cancelTimers });
}

/** Notes that a render is throwing `error`, and gives it back. On a server, the renders of other requests would never stop asking. */
export function thrownInRender(error: unknown): unknown {
  const origin = faultOf(error)?.origin;
  if (origin?.held && !isServer()) hold(origin, holds.get(origin)?.root, true);
  return error;
}

export function letGoOfFailures(): void {
  for (const failure of holds.keys()) letGo(failure);
}
