// What the core has to know of how the React layer reads stores.

/** The store behind each view, and the bound method behind each of a view's. Made with the first view, so that a bundle without `useView` drops it. */
let storesOfViews: WeakMap<object, object> | undefined;

/** Notes that `view` stands for `store`. */
export function markView(view: object, store: object): void {
  (storesOfViews ??= new WeakMap()).set(view, store);
}

/** The store itself if `value` is a view, and otherwise `value`. A view is new with each state, so it identifies nothing. */
export function withoutView<T>(value: T): T {
  return (storesOfViews?.get(value as object) as T | undefined) ?? value;
}

/** Development only: the React layer's means to hear what happens to a view model's state. */
export const stateEvents: {
  read?: (viewModel: object, state: object) => void;
  changed?: (viewModel: object, state: object) => void;
} = {};
