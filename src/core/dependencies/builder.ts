import { SYNC, WAIT, type Mode } from '../runtime/construct.js';
import type { Owner } from '../runtime/owner.js';
import { settled } from '../runtime/request.js';
import type { Builder } from './types.js';

/** Makes a function and its `.async` twin from one that returns a value or a `Pending`. */
export function builder(owner: Owner, run: (mode: Mode, args: unknown[]) => unknown): Builder<unknown[], unknown> {
  return Object.assign((...args: unknown[]) => run(SYNC, args), {
    async: async (...args: unknown[]) => settled(run(WAIT, args), owner),
  });
}
