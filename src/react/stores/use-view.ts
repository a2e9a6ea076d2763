import { useMemo, useSyncExternalStore } from 'react';
import { withoutView } from '../../core/internal.js';
import { serverStateOf } from './hydration.js';
import { isRendering } from '../react-internals.js';
import { unwatched, watchForStaleReads } from '../development/stale-reads/index.js';
import { readerNameOf, sourceOf, type Source, type Store } from '../../stores/store-contract.js';
import { createView, type Access } from '../../stores/view.js';

/** Runs a read on behalf of a view of `store`. */
const directly: (store: object) => Access = process.env.NODE_ENV !== 'production' ? unwatched : () => (read) => read();

/** Gives `object` another value for `key` while `action` runs. A frozen object keeps the one that it has. */
function replacing(object: object, key: string, value: unknown, action: () => unknown): unknown {
  const original = Reflect.getOwnPropertyDescriptor(object, key);
  Reflect.defineProperty(object, key, { value, configurable: true });
  try {
    return action();
  } finally {
    if (original) Reflect.defineProperty(object, key, original);
    else Reflect.deleteProperty(object, key);
  }
}

/**
 * Getters run on the store, which may have moved on from the state that has to hydrate. So for a read in
 * render, its `state` and its reader answer with that earlier one. Handlers and effects see the present.
 */
function asOf({ store, read: readState }: Source, state: unknown): Access {
  return (read) =>
    directly(store)(() => {
      const present = readState();
      if (Object.is(present, state) || !isRendering()) return read();
      const readEarlier = (): unknown => replacing(store, readerNameOf(store), () => state, read);
      const hasState = Object.is(Reflect.get(store, 'state'), present);
      return hasState ? replacing(store, 'state', state, readEarlier) : readEarlier();
    });
}

/** The arguments of `useSyncExternalStore`, for snapshots that are views. */
function viewsOf(source: Source): [Source['subscribe'], getView: () => object, getServerView: () => object] {
  let view: object | undefined;
  let viewedState: unknown;
  function viewOf(state: unknown, onServer?: true): object {
    if (!view || !Object.is(viewedState, state)) {
      view = createView(source.store, onServer ? asOf(source, state) : directly(source.store));
      viewedState = state;
    }
    return view;
  }
  return [source.subscribe, () => viewOf(source.read()), () => viewOf(serverStateOf(source), true)];
}

/**
 * Subscribes to a store, and gives an object of the store's own type whose identity changes with its state,
 * so React Compiler and `memo` see each change. Getters and methods run on the store itself. An effect that
 * should not run again at each change depends on the store, not on the view.
 *
 * @example
 * const cart = useView(useService(Cart));
 * return <button disabled={!cart.canPay()} onClick={() => cart.pay()}>{cart.total}</button>;
 */
export function useView<S extends Store<unknown>>(store: S): S {
  if (process.env.NODE_ENV !== 'production') watchForStaleReads();
  const instance = withoutView(store);
  return useSyncExternalStore(...useMemo(() => viewsOf(sourceOf(instance, 'useView()')), [instance])) as S;
}
