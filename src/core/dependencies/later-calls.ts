import type { Asker } from '../model/binding.js';
import { SYNC, WAIT, type Mode } from '../run/attempt.js';
import type { Owner } from '../run/owner.js';
import { settled } from '../run/request.js';
import type { Builder } from './types.js';

// What the dependencies that build on a later call have in common: deferred, factory, chooser and candidates.

/** Who asks in a later call, when nothing is being planned any more. */
export function laterAsker({ shape, consumer, captive }: Asker): Asker {
  return { shape, consumer, captive, depth: 0 };
}

/** Makes a function and its `.async` twin from one that returns a value or a `Pending`. */
export function withAsyncTwin(
  owner: Owner,
  run: (mode: Mode, args: unknown[]) => unknown,
): Builder<unknown[], unknown> {
  return Object.assign((...args: unknown[]) => run(SYNC, args), {
    async: async (...args: unknown[]) => settled(run(WAIT, args), owner),
  });
}
