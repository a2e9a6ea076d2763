// What the core has to know of `useView`, which lives in the React layer.

/** The store behind each view. */
export const storesOfViews: WeakMap<object, object> = new WeakMap();

/** The store itself if `value` is a view, and otherwise `value`. A view is new with each state, so it identifies nothing. */
export function withoutView<T>(value: T): T {
  return (storesOfViews.get(value as object) as T | undefined) ?? value;
}

/** Development only: the React layer puts a function here to hear of each read of a view model's state. */
export const stateReads: { listener?: (viewModel: object) => void } = {};
