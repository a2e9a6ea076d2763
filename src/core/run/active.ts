import type { Attempt } from './attempt.js';

/**
 * The attempt whose code is on the stack, so that a request from inside a constructor can find it. An async build that
 * has waited for its dependencies is outside any request, and is only in `load`.
 */
export const active: { attempt?: Attempt | undefined; load?: Attempt | undefined } = {};

/** Whether a service's constructor or function is on the stack. */
export function isBuilding(): boolean {
  return !!active.attempt;
}
