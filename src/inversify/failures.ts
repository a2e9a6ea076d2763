import { faultOf, type Fault } from '../core/lookup/fault.js';
import type { Attempt } from '../core/run/attempt.js';
import { exposed, type Since } from '../core/run/rethrown.js';

/** A list from older to newer, whose end is empty. Only running builds hold its older part. */
interface Failure extends Since {
  readonly fault?: Fault;
  /** The build whose context it came from. There is none for a factory, which any build may call. */
  readonly asker?: Attempt | false;
  readonly next?: Failure;
}

function restore(this: Failure, thrown: unknown, attempt: Attempt): Fault | undefined {
  let found: Fault | undefined;
  // oxlint-disable-next-line typescript/no-this-alias
  for (let at = this; at.next; at = at.next) {
    if (at.fault?.origin.options?.cause === thrown && (at.asker || attempt) === attempt) found = at.fault;
  }
  return found;
}

/** What the context that was made for `attempt` throws in place of `error`: as in inversify, what the service threw. */
export function exposeCause(error: unknown, attempt: Attempt): unknown {
  const fault = faultOf(error);
  if (fault?.origin.code !== 'CONSTRUCTION') return error;
  const next = {};
  Object.assign(exposed.now, { fault, asker: attempt.isRunning && attempt, next, restore });
  exposed.now = next;
  return fault.origin.options?.cause;
}
