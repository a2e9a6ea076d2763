import { inMicrotask } from '../core/internal.js';
import type { Caller } from './caller.js';
import { Handle } from './handle.js';
import { hasSplitRetries, isRetrying } from './lanes.js';
import { actQueue, rootAround } from './react-state.js';

/*
 * React 19 follows a retry that suspends with a prerender. When two groups of boundaries are out of step, each
 * commit turns the other group's prerender back into a retry, and so on until a load settles, which inside act()
 * is never. Any update puts the groups back in step.
 */

// oxlint-disable-next-line unicorn/no-thenable -- a promise would wake React only in a microtask
const OVER_AT_ONCE = { then: (wake: () => void): void => wake() };

/** The requests in a row that have come out of step inside `act()`. */
let streak = 0;

/**
 * Development only. Nothing of ours runs between the renders of `act()`, but a wait that ends at once is an update too.
 * It interrupts requests 16 to 22, 32 to 45, 64 to 90 and so on. The gaps let a long render finish, and a whole run
 * cannot fall on a transition's prerender, where it ends nothing.
 */
function interruptAct(root: object): void {
  if (!hasSplitRetries(root)) streak = 0;
  else if (isRetrying(root) && ++streak >= 16 && Math.log2(streak) % 1 < 0.5) throw OVER_AT_ONCE;
}

function mountedProviderAbove(handle: Handle): Caller | undefined {
  for (let at: unknown = handle; at instanceof Handle; at = at.parent ?? at.details?.outer) {
    if (!at.parent && at.isCommitted) return at.caller;
  }
  return undefined;
}

/** Renders a mounted provider above `handle` again, if React's retries are still out of step after this task. */
export function watchForSpin(handle: Handle): void {
  const root = rootAround(handle);
  if (!root) return;
  if (process.env.NODE_ENV !== 'production' && actQueue()) return interruptAct(root);
  if (!hasSplitRetries(root)) return;
  const caller = mountedProviderAbove(handle);
  // The first update puts them in step, so the others that this task has queued do nothing.
  if (caller) inMicrotask(() => hasSplitRetries(root) && caller.renderAgain());
}
