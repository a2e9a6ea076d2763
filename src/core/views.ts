// What the core has to know of how the React layer reads stores.

/** The store behind each view. */
export const storesOfViews: WeakMap<object, object> = new WeakMap();

/** The store itself if `value` is a view, and otherwise `value`. A view is new with each state, so it identifies nothing. */
export function withoutView<T>(value: T): T {
  return (storesOfViews.get(value as object) as T | undefined) ?? value;
}

/** Development only: the React layer's means to hear what happens to a view model's state. */
export const stateEvents: {
  read?: (viewModel: object, state: object) => void;
  changed?: (viewModel: object, state: object) => void;
} = {};
