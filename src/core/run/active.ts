import type { Attempt } from './attempt.js';

/** The attempt whose code is on the stack, so that a request from inside a constructor can find it. */
export const active: { attempt?: Attempt | undefined } = {};

/** Whether a service's constructor or function is on the stack. */
export function isBuilding(): boolean {
  return !!active.attempt;
}
