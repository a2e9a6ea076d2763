import { faultOf, inBackground } from '../../core/internal.js';
import { isServer } from '../react-internals.js';
import { later, wakeAll } from './waits.js';

// React renders a failing tree several times before the error boundary commits, and does not say when it has.
// A failure is therefore held, so that those renders get the same error instead of a new request.

/** A failure is let go when no render has asked for it for this long. */
const HOLD_MS = 1000;

interface Failure {
  held?: unknown;
}

/** What cancels the timers of each failure that is held. */
const holds = new Map<Failure, () => void>();

function letGo(failure: Failure): void {
  holds.get(failure)?.();
  holds.delete(failure);
  failure.held = undefined;
}

/** A render that has met the failure may be waiting for another load. Under `act()`, React would report the wake as a mistake. */
function askWaitingRenders(): void {
  if (!(globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean }).IS_REACT_ACT_ENVIRONMENT) wakeAll();
}

/** Holds a failure from now on. */
export function hold(failure: Failure): void {
  letGo(failure);
  failure.held = true;
  const timer = inBackground(() => letGo(failure), HOLD_MS);
  const cancelQuestion = later(askWaitingRenders, HOLD_MS / 2);
  holds.set(failure, () => {
    clearTimeout(timer);
    cancelQuestion();
  });
}

/** Holds the failure of a load that a render has waited for, until the retry. */
export function holdForRetry(thrown: unknown): void {
  const origin = faultOf(thrown)?.origin;
  if (origin) hold(origin);
}

/** Notes that a render is throwing `error`, and gives it back. On a server, the renders of other requests would never stop asking. */
export function thrownInRender(error: unknown): unknown {
  if (faultOf(error)?.origin.held && !isServer()) holdForRetry(error);
  return error;
}

export function letGoOfFailures(): void {
  for (const failure of holds.keys()) letGo(failure);
}
