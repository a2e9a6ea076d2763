import { isId, planRequest, RENDER, request, type Cell, type Owner } from '../../core/internal.js';
import { Caller } from '../handles/caller.js';
import { thrownInRender } from '../parking/failures.js';

// The short way for most hooks: a service that a scope keeps, with nothing to wait for or to mount, needs no handle.

export const NEEDS_HANDLE: unique symbol = Symbol();

/** A hook that notes what it last read, from where and by which id. Any render may overwrite that, as asking again gives the same. */
export class Reader extends Caller {
  /** A service that has something to mount, with the cells to wake, on its way to the hook's handle. */
  declare requested?: [service: unknown, used: Cell[]] | undefined;
  #value: unknown = NEEDS_HANDLE;
  #source: Owner | undefined;
  #id: unknown;

  read(owner: Owner, id: unknown): unknown {
    this.requested &&= undefined;
    if (this.#source === owner && this.#id === id) return this.#value;
    this.#value = this.handle ? NEEDS_HANDLE : this.#request(owner, id);
    this.#source = owner;
    this.#id = id;
    return this.#value;
  }

  #request(owner: Owner, id: unknown): unknown {
    const plan = isId(id) ? planRequest(owner.shape, id) : undefined;
    if (!plan?.home || plan.async) return NEEDS_HANDLE;
    const used: Cell[] = [];
    try {
      const service = request(plan, owner, RENDER, used);
      if (!used.length) return service;
      this.requested = [service, used];
      return NEEDS_HANDLE;
    } catch (error) {
      throw thrownInRender(error);
    }
  }
}
