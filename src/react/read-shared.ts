import { isId, planRequest, RENDER, request, type Cell, type Owner } from '../core/internal.js';
import { Caller } from './caller.js';
import { thrownInRender } from './failures.js';
import { retainCount } from './handle.js';

// The short way for most hooks: a service that a scope keeps, with nothing to wait for or to mount, needs no handle.

export const NEEDS_HANDLE: unique symbol = Symbol();

/** A hook that notes what it last read, from where and by which id. Any render may overwrite that, as asking again gives the same. */
export class Reader extends Caller {
  #value: unknown = NEEDS_HANDLE;
  #source: Owner | undefined;
  #id: unknown;
  readonly #retainCount = retainCount;

  read(owner: Owner, id: unknown): unknown {
    if (this.#source === owner && this.#id === id) return this.#value;
    const hadNoHandle = this.#value !== NEEDS_HANDLE;
    this.#value = this.handle ? NEEDS_HANDLE : requestShared(owner, id);
    if (hadNoHandle && this.#value === NEEDS_HANDLE) {
      this.checks ??= false;
      // It has had no effect of its own to say so, but state that has outlasted a commit is mounted.
      this.isMounted ||= this.#retainCount !== retainCount;
    }
    this.#source = owner;
    this.#id = id;
    return this.#value;
  }
}

function requestShared(owner: Owner, id: unknown): unknown {
  const plan = isId(id) ? planRequest(owner.shape, id) : undefined;
  if (!plan?.home || plan.async) return NEEDS_HANDLE;
  const dormant: Cell[] = [];
  try {
    const result = request(plan, owner, RENDER, dormant);
    return dormant.length ? NEEDS_HANDLE : result;
  } catch (error) {
    throw thrownInRender(error);
  }
}
