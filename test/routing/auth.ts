/** A store of who is signed in. */
export function createAuth(user) {
  let state = { user };
  const listeners = new Set();
  return {
    listeners,
    getSnapshot: () => state,
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
    set(changes) {
      state = { ...state, ...changes };
      for (const listener of listeners) listener();
    },
  };
}
