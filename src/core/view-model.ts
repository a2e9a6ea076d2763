/**
 * An optional base class for view models: immutable state that components subscribe to.
 *
 * @example
 * class Counter extends ViewModel<{ count: number }> {
 *   constructor() {
 *     super({ count: 0 });
 *   }
 *   increment(): void {
 *     this.setState(({ count }) => ({ count: count + 1 }));
 *   }
 * }
 */
export class ViewModel<S extends object> {
  #state: S;
  #listeners: Set<() => void> | undefined;

  constructor(initial: S) {
    this.#state = initial;
  }

  /** The current state. Change it with `setState`. */
  get state(): S {
    return this.#state;
  }

  /** Merges a patch into a new state and tells subscribers. A patch that changes no field does nothing. */
  setState(patch: Partial<S> | ((state: S) => Partial<S>)): void {
    const state = this.#state;
    const fields = typeof patch === 'function' ? patch(state) : patch;
    const keys = Reflect.ownKeys(fields) as (keyof S)[];
    if (keys.every((key) => Object.is(state[key], fields[key]))) return;
    this.#state = { ...state, ...fields };
    // A listener may subscribe or unsubscribe others.
    for (const listener of Array.from(this.#listeners ?? [])) if (this.#listeners?.has(listener)) listener();
  }

  /** The current state, for the store contract. */
  getSnapshot(): S {
    return this.#state;
  }

  /** Calls `listener` after each change, until the returned function is called. */
  subscribe(listener: () => void): () => void {
    const listeners = (this.#listeners ??= new Set()).add(listener);
    return () => void listeners.delete(listener);
  }
}
