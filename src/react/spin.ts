import { inMicrotask } from '../core/internal.js';
import { Handle } from './handle.js';
import { afterActTask, hasSplitRetries, rootAround } from './react-state.js';

/*
 * React 19 follows a retry that suspends with a prerender. When two groups of boundaries are out of step, each
 * commit turns the other group's prerender back into a retry, and so on until a load settles, which inside act()
 * is never. Any update puts the groups back in step.
 */

const waiting = new WeakSet<object>();

/** Renders a mounted provider above `handle` again, if React's retries are still out of step after this task. */
export function watchForSpin(handle: Handle): void {
  const root = rootAround(handle);
  if (!root || waiting.has(root) || !hasSplitRetries(root)) return;
  let at: unknown = handle;
  while (at instanceof Handle && (at.parent ?? !at.isCommitted)) at = at.parent ?? at.details?.outer;
  if (!(at instanceof Handle)) return;
  const { caller } = at;
  const update = (): void => {
    waiting.delete(root);
    if (hasSplitRetries(root)) caller.renderAgain();
  };
  waiting.add(root);
  if (process.env.NODE_ENV !== 'production' && afterActTask(update)) return;
  inMicrotask(update);
}
