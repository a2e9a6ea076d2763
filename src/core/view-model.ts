import { forEachDespiteErrors, listen, notify, type Listener } from './listeners.js';
import { stateEvents } from './views.js';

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
  #listeners: Set<Listener> | undefined;
  /** Set while an updater runs: its own step, and then one for each `setState` that it calls. */
  #queue: (() => void)[] | undefined;

  constructor(initial: S) {
    this.#state = initial;
  }

  /** The current state. Change it with `setState`. */
  get state(): S {
    if (process.env.NODE_ENV !== 'production') stateEvents.read?.(this, this.#state);
    return this.#state;
  }

  /**
   * Merges a patch into a new state and tells subscribers. A patch that changes no field does nothing.
   * A call from inside an updater takes effect after that updater's own patch. If a subscriber throws,
   * the others are still told, and then this throws.
   */
  setState(patch: Partial<S> | ((state: S) => Partial<S>)): void {
    if (this.#queue) {
      // The running updater has read the state already, so its result would overwrite this patch.
      this.#queue.push(() => this.setState(patch));
    } else if (typeof patch === 'function') {
      this.#queue = [() => this.#merge(this.#resultOf(patch))];
      forEachDespiteErrors(this.#queue, (step) => step());
    } else {
      this.#merge(patch);
    }
  }

  #resultOf(updater: (state: S) => Partial<S>): Partial<S> {
    try {
      return updater(this.#state);
    } finally {
      this.#queue = undefined;
    }
  }

  #merge(fields: Partial<S>): void {
    const state = this.#state;
    const keys = Reflect.ownKeys(fields) as (keyof S)[];
    if (keys.every((key) => Object.is(state[key], fields[key]))) return;
    this.#state = { ...state, ...fields };
    if (process.env.NODE_ENV !== 'production') stateEvents.changed?.(this, this.#state);
    notify(this.#listeners);
  }

  /** The current state, for the store contract. */
  getSnapshot(): S {
    if (process.env.NODE_ENV !== 'production') stateEvents.read?.(this, this.#state);
    return this.#state;
  }

  /** Calls `listener` after each change, until the returned function is called. */
  subscribe(listener: () => void): () => void {
    return listen((this.#listeners ??= new Set()), listener);
  }
}
