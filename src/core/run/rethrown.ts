import type { Fault } from '../lookup/fault.js';

/*
 * inversify's `context.get` throws the very thing that a service threw, so that a `catch` can tell what it is. If that
 * goes on to fail a build, the fault that has its path is put back. Anything can be thrown, and more than once, so a
 * build looks only at what has been exposed since it began.
 */

/** A list from older to newer. Only running builds hold its older part. */
export interface Exposed {
  readonly fault?: Fault;
  /** The attempt whose context it came from. There is none for a factory, which any build may call. */
  readonly asker?: object | false;
  readonly next?: Exposed;
}

/** `upcoming` is the empty end of the list. */
export const exposed: { upcoming: Exposed } = { upcoming: {} };

/** The fault that `thrown` was exposed in place of, or else `thrown`. */
export function restoreFault(thrown: unknown, since: Exposed, attempt: object): unknown {
  let found = thrown;
  for (let at = since; at.next; at = at.next) {
    if (at.fault?.origin.options?.cause === thrown && (at.asker || attempt) === attempt) found = at.fault;
  }
  return found;
}
