import type { Fault } from '../lookup/fault.js';

/*
 * inversify's `context.get` throws the very thing that a service threw, so that a `catch` can tell what it is. If that
 * goes on to fail a build, the fault that has its path is put back. Anything can be thrown, and more than once, so a
 * build looks only at what has been exposed since it began.
 */

/** A point in time. `restore` is set once something has been exposed after it, and finds the fault behind `thrown`. */
export interface Since {
  restore?(thrown: unknown, attempt: object): Fault | undefined;
}

export const exposed: { now: Since } = { now: {} };
