import { isObject, liveValueOf, wrongArgument } from '../core/internal.js';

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

type ReaderName = 'getSnapshot' | 'getState' | 'getValue';

/** A store with its type erased. It has at least one of the readers. */
export type AnyStore = Record<ReaderName, () => unknown> & {
  subscribe(listener: () => void): Unsubscribe;
  getServerSnapshot?(): unknown;
};

const READER_NAMES: readonly ReaderName[] = ['getSnapshot', 'getState', 'getValue'];

/** The name of the method that gives a store's state. */
export function readerNameOf(store: AnyStore): ReaderName {
  return READER_NAMES.find((name) => store[name]) as ReaderName;
}

/** Safe to ask of any service. It uses `in`, because an RPC client answers to every name. */
export function isStore(value: unknown): value is AnyStore {
  return isObject(value) && 'subscribe' in value && READER_NAMES.some((name) => name in value);
}

/** One store in the form that `useSyncExternalStore` takes. */
export interface Source {
  readonly store: AnyStore;
  readonly read: () => unknown;
  readonly subscribe: (listener: () => void) => () => void;
}

/** Checks that `value` is a store, on behalf of `hook`. */
export function sourceOf(value: unknown, hook: string): Source {
  const store = value as AnyStore | undefined;
  const name = store?.subscribe && readerNameOf(store);
  if (!name) throw wrongArgument(hook, 'a store, with subscribe and getSnapshot, getState or getValue', value);
  // Nothing is built from what a hook reads, so that must not count as a service's read.
  const live = liveValueOf(store);
  return {
    store,
    read: () => (live ? live.current : store[name]()),
    subscribe(listener) {
      const subscription = store.subscribe(listener);
      return typeof subscription === 'function' ? subscription : () => subscription.unsubscribe();
    },
  };
}
