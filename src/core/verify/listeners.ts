/** What one call of `verify` saw. */
interface VerifiedWiring {
  /** Whether any scope of the tree binds or provides `id`, or its container would. */
  supplies(id: unknown): boolean;
}

type Listener = (wiring: VerifiedWiring) => void;

// On the global object, because a build tool and the wiring that it runs each load their own copy of this file.
const LISTENERS = /* @__PURE__ */ Symbol.for('scopewell.verifyListeners');
const shared = globalThis as { [LISTENERS]?: Set<Listener> };

/** Calls `listener` after each `verify`, until the returned function is called. */
export function listenToVerify(listener: Listener): () => void {
  const listeners = (shared[LISTENERS] ??= new Set()).add(listener);
  return () => void listeners.delete(listener);
}

export function tellListeners(wiring: VerifiedWiring): void {
  for (const listener of shared[LISTENERS] ?? []) listener(wiring);
}
