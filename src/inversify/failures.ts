import { faultOf, type Fault } from '../core/lookup/fault.js';
import type { Binding } from '../core/model/binding.js';
import type { Attempt } from '../core/run/attempt.js';
import { isPending, Pending } from '../core/run/pending.js';

/*
 * As in inversify, `context.get` throws the very thing that a service threw, so that a `catch` can tell what it is. If
 * that goes on to fail the build that asked, the fault that has its path is put back. Anything can be thrown, and more
 * than once, so a build looks only at what has failed since it began.
 */

/** A list from older to newer. Only running builds hold its older part. */
interface Failure {
  readonly fault?: Fault;
  /** The build whose context it came from. There is none for a factory, which any build may call. */
  readonly asker?: Attempt | false;
  readonly next?: Failure;
}

/** The empty end of the list. */
let upcoming: Failure = {};

/** What the context that was made for `attempt` throws in place of `error`. */
export function exposeCause(error: unknown, attempt: Attempt): unknown {
  const fault = faultOf(error);
  if (fault?.origin.code !== 'CONSTRUCTION') return error;
  const next = {};
  Object.assign(upcoming, { fault, asker: attempt.isRunning && attempt, next });
  upcoming = next;
  return fault.origin.options?.cause;
}

function restoreFault(thrown: unknown, since: Failure, attempt: Attempt): never {
  let found: Fault | undefined;
  for (let at = since; at.next; at = at.next) {
    if (at.fault?.origin.options?.cause === thrown && (at.asker || attempt) === attempt) found = at.fault;
  }
  throw found ?? thrown;
}

/** `create`, failing with the whole path where it lets through what a context has thrown. */
export function keepingPaths(create: NonNullable<Binding['create']>): NonNullable<Binding['create']> {
  return (args, owner, attempt: Attempt) => {
    const since = upcoming;
    try {
      const result = create(args, owner, attempt);
      if (!isPending(result)) return result;
      return new Pending(result.promise.catch((thrown: unknown) => restoreFault(thrown, since, attempt)));
    } catch (thrown) {
      return restoreFault(thrown, since, attempt);
    }
  };
}
