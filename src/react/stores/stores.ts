import { useMemo, useSyncExternalStore } from 'react';
import { withoutView, type Dependency, type Id } from '../../core/internal.js';
import { useService } from '../hooks/hooks.js';
import { serverStateOf } from './hydration.js';
import { watchForStaleReads } from '../development/stale-reads/index.js';
import { sourceOf, type Source, type StateOf, type Store } from '../../stores/store-contract.js';

/** One component's source, with what was last selected from it. That outlasts a selector, which may be inline. */
type Selection = Source & { last?: [selected: unknown] };

type Selector = (state: never) => unknown;
type IsEqual = (a: never, b: never) => boolean;

/** Selects again only when the state has changed, and keeps the last result while it is equal. */
function selecting(source: Selection, selector: Selector | undefined, isEqual: IsEqual): (onServer?: true) => unknown {
  let memo: [state: unknown, selected: unknown] | undefined;
  return (onServer) => {
    const state = onServer ? serverStateOf(source) : source.read();
    if (!memo || !Object.is(memo[0], state)) {
      const selected = selector ? selector(state as never) : state;
      if (!source.last || !isEqual(source.last[0] as never, selected as never)) source.last = [selected];
      memo = [state, source.last[0]];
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
  if (process.env.NODE_ENV !== 'production') watchForStaleReads();
  const instance = withoutView(store);
  const source = useMemo(() => sourceOf(instance, 'useStoreState()'), [instance]);
  const select = useMemo(() => selecting(source, selector, isEqual), [source, selector, isEqual]);
  return useSyncExternalStore(source.subscribe, select, () => select(true)) as Selected;
}

/**
 * `useService` and `useStoreState` together: gives `[state, viewModel]`. The view model is the instance
 * itself, for handlers and effects. To call its getters and methods in render, take `useView`.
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
