import { listen, notify, type Listener } from './listeners.js';

/** A value that changes while its consumers stay alive. See `provideLive`. */
export interface Live<T> {
  /** The value as of React's last commit. */
  readonly getSnapshot: () => T;
  /** Calls `listener` after each change, until the returned function is called. */
  readonly subscribe: (listener: () => void) => () => void;
}

/** What is behind a live store or a callback. Services see only the store or the function. */
export interface LiveValue {
  current: unknown;
  /** Whether a service has taken a snapshot. */
  wasRead?: boolean;
  /** Whether it has changed since its listeners were last told. */
  hasNews?: boolean;
  /** A store's means to tell its listeners of a change. */
  readonly tell?: () => void;
}

const liveValues = /* @__PURE__ */ new WeakMap<object, LiveValue>();

/** What is behind `content`, if that is a live store or a callback. */
export function liveValueOf(content: unknown): LiveValue | undefined {
  return liveValues.get(content as object);
}

export function createLiveStore(current: unknown): Live<unknown> {
  const listeners = new Set<Listener>();
  const value: LiveValue = {
    current,
    tell() {
      if (!value.hasNews) return;
      value.hasNews = false;
      notify(listeners);
    },
  };
  const store: Live<unknown> = {
    getSnapshot() {
      value.wasRead = true;
      return value.current;
    },
    subscribe: (listener) => listen(listeners, listener),
  };
  liveValues.set(store, value);
  return store;
}

export function createCallback(current: unknown): (...args: unknown[]) => unknown {
  const value: LiveValue = { current };
  const call = (...args: unknown[]): unknown => Reflect.apply(value.current as () => unknown, undefined, args);
  liveValues.set(call, value);
  return call;
}
