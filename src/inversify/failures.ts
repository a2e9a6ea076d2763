import { faultOf } from '../core/lookup/fault.js';
import type { Attempt } from '../core/run/attempt.js';
import { exposed } from '../core/run/rethrown.js';

/** What the context that was made for `attempt` throws in place of `error`: as in inversify, what the service threw. */
export function exposeCause(error: unknown, attempt: Attempt): unknown {
  const fault = faultOf(error);
  if (fault?.origin.code !== 'CONSTRUCTION') return error;
  const next = {};
  Object.assign(exposed.upcoming, { fault, asker: attempt.isRunning && attempt, next });
  exposed.upcoming = next;
  return fault.origin.options?.cause;
}
