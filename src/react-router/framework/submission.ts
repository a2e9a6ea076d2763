import type { Owner } from '../../core/internal.js';

export function onAbort(signal: AbortSignal, listener: () => void): void {
  if (signal.aborted) listener();
  else signal.addEventListener('abort', listener);
}

/**
 * When a visitor leaves, React Router stops waiting for the action and tells nobody when it returns. It does that
 * from an abort listener, which it adds just before it calls the action. This holds such listeners back, so the
 * router waits. One with options, as `fetch` adds, and one added after the action has its scope, are not the router's.
 */
export class Submission {
  /** What the scopes had before the action started. */
  before: ReadonlySet<unknown> | undefined;
  readonly #signal: AbortSignal;
  readonly #late = new AbortController();
  #isHolding = true;

  constructor(signal: AbortSignal, owners: () => Owner[]) {
    this.#signal = signal;
    const late = this.#late.signal;
    const [add, remove] = [signal.addEventListener.bind(signal), signal.removeEventListener.bind(signal)];
    signal.addEventListener = (...args: Parameters<typeof add>): void => {
      if (!this.#isHolding || args[2] !== undefined) return add(...args);
      this.before = new Set(owners().flatMap(({ slots }) => slots));
      late.addEventListener(...args);
    };
    signal.removeEventListener = (...args: Parameters<typeof remove>): void => {
      remove(...args);
      late.removeEventListener(...args);
    };
  }

  /** Something other than a middleware has asked for a scope. */
  noteHandler(): void {
    if (this.before) this.#isHolding = false;
  }

  /** The action has returned. */
  finish(): void {
    this.#isHolding = false;
    onAbort(this.#signal, () => this.#late.abort(this.#signal.reason));
  }
}
