import { useSyncExternalStore } from 'react';
import {
  hydration,
  ignore,
  NONE,
  READY,
  withNeeds,
  type Cell,
  type StoreWatcher,
  type Tree,
} from '../../core/internal.js';
import type { Handle } from '../handles/handle.js';
import { storesIn } from '../../stores/held-stores.js';
import { isServer } from '../react-internals.js';
import { readerNameOf, type AnyStore, type Source } from '../../stores/store-contract.js';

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

/** The stores that each cell holds. */
const held = new WeakMap<Cell, AnyStore[]>();

type Action = (store: object, state: unknown) => unknown;

function withState(store: AnyStore, action: Action): void {
  try {
    action(store, store[readerNameOf(store)]());
  } catch {
    // A store that cannot be read tells its first reader so.
  }
}

function note(stores: AnyStore[]): void {
  for (const store of stores)
    if (!earlyStates.has(store)) withState(store, (_, state) => earlyStates.set(store, state));
}

function findStores(cell: Cell): AnyStore[] {
  const stores = storesIn(cell.value, !!cell.onMount);
  if (stores.length) held.set(cell, stores);
  return stores;
}

/** Visits the noted stores that cells hold or were built from, but for those that an `onMount` may be at work on. */
function eachNoted(from: readonly Cell[], action: Action): void {
  const cells = withNeeds(from);
  const storesOf = (mounts: boolean): AnyStore[] =>
    [...cells].flatMap((cell) => (!!cell.onMount === mounts && held.get(cell)) || []);
  const busy = new Set<unknown>(storesOf(true));
  // A store that is a service of its own does not belong to those that it was given to.
  for (const { value, onMount } of cells) if (!onMount) busy.delete(value);
  for (const store of storesOf(false)) if (earlyStates.has(store) && !busy.has(store)) withState(store, action);
}

function checkPristine(cell: Cell): void {
  eachNoted([cell], (store, state) => pristine.set(store, Object.is(earlyStates.get(store), state)));
}

/** The trees of scopes that a provider has hydrated. */
const trees = new WeakSet<Tree>();

function noteCell(cell: Cell): void {
  if (cell.state === READY && trees.has(cell.owner.shape.tree)) note(findStores(cell));
}

/** For a hook that is committing. What it alone has, such as a transient, may have no cell to be noted through. */
export function noteResult({ parent, result }: Handle): void {
  if (parent?.owner && trees.has(parent.owner.shape.tree)) note(storesIn(result));
}

const watcher: StoreWatcher = {
  using(cell) {
    if (cell.state === READY) checkPristine(cell);
  },
  built(cell) {
    // What a constructor or a load has done to the stores that it was given, it has done on the server too.
    if (cell.needs) eachNoted(cell.needs, (store, state) => pristine.get(store) && earlyStates.set(store, state));
    if (!findStores(cell).length) return;
    // Only a cell with needs is woken.
    cell.needs ??= NONE;
    checkPristine(cell);
  },
  waking: noteCell,
  committing({ shape, slots }) {
    slots.forEach((slot, index) =>
      index < shape.valueIds.length ? note(storesIn(slot)) : slot && noteCell(slot as Cell),
    );
  },
};

/** For a `useSyncExternalStore` that is only there to be asked for its snapshots. */
export const subscribeToNothing = (): (() => void) => ignore;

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
