import type { Step } from '../lookup/fault.js';

/** Keeps a service that happens to have a `then` method from being unwrapped by a promise. */
export type Box = readonly [unknown];

export function ignore(): void {}

/** A result that is not ready. Unlike a promise, it can never be mistaken for a user's value. */
export class Pending {
  declare readonly promise: Promise<Box>;
  /** The service that is waiting, and what it waits for: the path of an `ASYNC` error. */
  declare readonly step: Step | undefined;
  declare readonly rest: Pending | undefined;

  constructor(promise: Promise<Box>, rest?: Pending, step?: Step) {
    // Whoever waits gets the failure. A load that nobody waits for any more must not be an unhandled rejection.
    promise.catch(ignore);
    this.promise = promise;
    this.rest = rest;
    this.step = step;
  }
}

export function isPending(value: unknown): value is Pending {
  return value instanceof Pending;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

export function awaiting(result: unknown): Pending {
  return new Pending(Promise.resolve(result).then((value) => [value]));
}

function boxed(result: unknown): Box | Promise<Box> {
  return isPending(result) ? result.promise : [result];
}

/** Calls `next` with the parts: now if they are ready, else when they all are. */
export function after(parts: unknown[], next: (values: unknown[]) => unknown): unknown {
  const first = parts.find(isPending);
  if (!first) return next(parts);
  const ready = Promise.all(parts.map(async (part) => boxed(part)));
  return new Pending(
    ready.then((boxes) => boxed(next(boxes.map(([value]) => value)))),
    first,
  );
}
