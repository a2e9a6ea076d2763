import { isServer } from './react-state.js';
import type { Source } from './store-contract.js';

const serverStates = new WeakMap<object, unknown>();

/** The state to render on a server, and to hydrate with. */
export function serverStateOf({ store, read }: Source): unknown {
  if (store.getServerSnapshot) return store.getServerSnapshot();
  if (isServer()) return read();
  if (!serverStates.has(store)) serverStates.set(store, read());
  return serverStates.get(store);
}
