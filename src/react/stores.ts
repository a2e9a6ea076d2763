import { useCallback, useMemo, useState, useSyncExternalStore } from 'react';
import { wrongArgument, type Dependency, type Id } from '../core/internal.js';
import { useService } from './hooks.js';
import { isServer } from './react-state.js';

/** The state with which each store began to hydrate. A boundary that hydrates later must see it too. */
const hydrated = new WeakMap<object, unknown>();

type Unsubscribe = (() => void) | { unsubscribe(): void };

/** State that can be subscribed to. A `ViewModel`, Zustand, Redux, XState and a `BehaviorSubject` all fit. */
export type Store<State> = { subscribe(listener: () => void): Unsubscribe } & (
  | { getSnapshot(): State }
  | { getState(): State }
  | { getValue(): State }
);

/** The type of a store's state. */
export type StateOf<S> = S extends { getSnapshot(): infer State }
  ? State
  : S extends { getState(): infer State }
    ? State
    : S extends { getValue(): infer State }
      ? State
      : never;

type Reader = () => unknown;
type Selector = (state: never) => unknown;
type IsEqual = (a: never, b: never) => boolean;

function readerOf(store: unknown): Reader {
  const { subscribe, getSnapshot, getState, getValue } = (store ?? {}) as Record<string, Reader | undefined>;
  const reader = getSnapshot ?? getState ?? getValue;
  if (subscribe && reader) return reader;
  throw wrongArgument('useStoreState()', 'a store, with subscribe and getSnapshot, getState or getValue', store);
}

/** Selects again only when the state has changed, and keeps the last result while it is equal. */
function selecting(
  store: unknown,
  selector: Selector | undefined,
  isEqual: IsEqual,
  last: unknown[],
  isHydrating?: boolean,
): Reader {
  const reader = readerOf(store);
  let memo: [state: unknown, selected: unknown] | undefined;
  return () => {
    let state = reader.call(store);
    if (isHydrating && !isServer()) {
      if (!hydrated.has(store as object)) hydrated.set(store as object, state);
      state = hydrated.get(store as object);
    }
    if (!memo || !Object.is(memo[0], state)) {
      const selected = selector ? selector(state as never) : state;
      if (!last.length || !isEqual(last[0] as never, selected as never)) last[0] = selected;
      memo = [state, last[0]];
    }
    return memo[1];
  };
}

/**
 * Gives a store's state, or the part that `selector` picks, and renders again only when that changes.
 *
 * @example
 * const total = useStoreState(cart, (state) => state.total);
 */
export function useStoreState<S extends Store<unknown>, Selected = StateOf<S>>(
  store: S,
  selector?: (state: StateOf<S>) => Selected,
  isEqual: (a: Selected, b: Selected) => boolean = Object.is,
): Selected {
  const [last] = useState<unknown[]>([]);
  const subscribe = useCallback(
    (listener: () => void) => {
      const subscription = store.subscribe(listener);
      return typeof subscription === 'function' ? subscription : () => subscription.unsubscribe();
    },
    [store],
  );
  const select = useMemo(() => selecting(store, selector, isEqual, last), [store, selector, isEqual, last]);
  const selectHydrated = useMemo(
    () => selecting(store, selector, isEqual, last, true),
    [store, selector, isEqual, last],
  );
  return useSyncExternalStore(subscribe, select, selectHydrated) as Selected;
}

/**
 * `useService` and `useStoreState` together: gives `[state, viewModel]`.
 *
 * @example
 * const [order, vm] = useViewModel(OrderViewModel);
 */
export function useViewModel<S extends Store<unknown>, Selected = StateOf<S>>(
  id: Id<S> | Dependency<S>,
  selector?: (state: StateOf<S>) => Selected,
  isEqual?: (a: Selected, b: Selected) => boolean,
): [state: Selected, viewModel: S] {
  const viewModel = useService(id as Dependency<S>) as S;
  return [useStoreState(viewModel, selector, isEqual), viewModel];
}
