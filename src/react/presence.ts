import type { Caller } from './caller.js';
import { clock } from './clock.js';
import type { Handle } from './handle.js';
import { callersIn, rootAround } from './react-state.js';
import type { Spot } from './spots.js';

/** Who was in each root's unfinished tree when it was last searched. */
const searches = new WeakMap<object, [at: number, callers: { has(caller: Caller): boolean }]>();

/**
 * Whether the last taker of `spot` is in the render that is going on. If not, its boundary has fallen back or React
 * has begun again. Without React's internals, nobody is.
 */
export function isPresent({ handle, usedAt }: Spot): boolean {
  const { caller } = handle as Handle;
  const root = rootAround(handle as Handle);
  if (!root) return false;
  const [at = 0, found] = searches.get(root) ?? [];
  // One that has been dropped does not come back, so one search serves a whole list.
  if (found && usedAt && usedAt <= at && (at === clock.now || !found.has(caller))) return found.has(caller);
  const callers = callersIn(root);
  searches.set(root, [clock.now, callers]);
  return callers.has(caller);
}
