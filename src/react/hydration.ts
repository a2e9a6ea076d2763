import { useSyncExternalStore } from 'react';
import {
  hydration,
  ignore,
  isThenable,
  NONE,
  READY,
  type Cell,
  type StoreWatcher,
  type Tree,
} from '../core/internal.js';
import { isServer } from './react-state.js';
import { isStore, readerNameOf, type Source } from './store-contract.js';

/*
 * A boundary that hydrates late has to render the state that the server saw. Both sides run constructors and
 * loads, but only the browser runs `onMount`, effects and handlers. So a store's state is noted when those
 * could first reach it: when its scope commits, or when something that was built from it is first used.
 */

/** The state of each store from before the browser alone could change it. */
const earlyStates = new WeakMap<object, unknown>();
/** Whether a store still had its early state when it was last handed out. */
const pristine = new WeakMap<object, boolean>();
/** The state that each store's first reader hydrated with. */
const serverStates = new WeakMap<object, unknown>();

/** Calls `action` with the state of `value`, if that is a store. */
function withState(value: unknown, action: (store: object, state: unknown) => unknown): void {
  try {
    // A store that holds a promise is filling itself, and a reader on the server may have waited for that.
    if (isStore(value) && !Object.values(value).some(isThenable)) action(value, value[readerNameOf(value)]());
  } catch {
    // A store that cannot be read tells its first reader so.
  }
}

function note(value: unknown): void {
  withState(value, (store, state) => earlyStates.has(store) || earlyStates.set(store, state));
}

/** Visits the noted stores that a cell holds or was built from, but for those whose `onMount` may be at work. */
function eachNoted(cell: Cell, action: (store: object, state: unknown) => unknown): void {
  const cells = new Set([cell]);
  for (const { value, onMount, needs = NONE } of cells) {
    for (const need of needs) cells.add(need);
    if (!onMount && earlyStates.has(value as object)) withState(value, action);
  }
}

/** The trees of scopes that a provider has hydrated. */
const trees = new WeakSet<Tree>();

function noteCell({ owner, value, onMount }: Cell): void {
  // What mounts may also change the stores in its fields.
  if (trees.has(owner.shape.tree)) [value, ...(onMount ? Object.values(value as object) : NONE)].forEach(note);
}

const watcher: StoreWatcher = {
  using(cell) {
    if (cell.state !== READY) return;
    eachNoted(cell, (store, state) => pristine.set(store, Object.is(earlyStates.get(store), state)));
  },
  built(cell) {
    // Only a cell with needs is woken.
    if (isStore(cell.value)) cell.needs ??= NONE;
    // What a constructor or a load has done to the stores that it was given, it has done on the server too.
    eachNoted(cell, (store, state) => pristine.get(store) && earlyStates.set(store, state));
  },
  waking: noteCell,
  committing({ values, cells }) {
    values.forEach(note);
    cells.forEach((cell) => cell && noteCell(cell));
  },
};

const subscribeToNothing = (): (() => void) => ignore;

/** For a provider. React asks for a server snapshot only on a server and in hydration, so other pages pay nothing. */
export function useHydrationWatch(tree: Tree | undefined): void {
  useSyncExternalStore(subscribeToNothing, ignore, () => {
    if (!tree || isServer()) return;
    trees.add(tree);
    hydration.watcher = watcher;
  });
}

/** The state to render on a server, and to hydrate with. */
export function serverStateOf({ store, read }: Source): unknown {
  if (store.getServerSnapshot) return store.getServerSnapshot();
  if (isServer()) return read();
  if (!serverStates.has(store)) serverStates.set(store, earlyStates.has(store) ? earlyStates.get(store) : read());
  return serverStates.get(store);
}
