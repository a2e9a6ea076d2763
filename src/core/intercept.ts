import { checkFunction } from './ids.js';

/** One method call, as `intercept` hands it to you. */
export interface Call {
  readonly method: string | symbol;
  readonly args: readonly unknown[];
  /** Runs the real method and returns its result. Pass a list to call it with other arguments. */
  proceed(args?: readonly unknown[]): unknown;
}

type Method = (...args: unknown[]) => unknown;

/**
 * Makes a wrapper, for `wrap`, that sends every method call through `handler`. The result is still an
 * instance of its class, and `#private` members keep working.
 *
 * @example
 * wrap(Api, intercept((call) => {
 *   console.debug(call.method, call.args);
 *   return call.proceed();
 * }));
 */
export function intercept(handler: (call: Call) => unknown): <T extends object>(inner: T) => T {
  checkFunction(handler, 'intercept()');
  return <T extends object>(inner: T): T => {
    const wrappers = new Map<string | symbol, { original: Method; wrapper: Method }>();

    function send(method: string | symbol, original: Method, args: unknown[]): unknown {
      const proceed = (given: readonly unknown[] = args): unknown => Reflect.apply(original, inner, given);
      const result = handler({ method, args, proceed });
      // A fluent method must not hand out the unwrapped instance.
      return result === inner ? proxy : result;
    }

    function read(key: string | symbol): unknown {
      const value: unknown = Reflect.get(inner, key);
      if (typeof value !== 'function' || key === 'constructor' || value === Reflect.get({}, key)) return value;
      const original = value as Method;
      let known = wrappers.get(key);
      if (known?.original !== original) {
        // A proxy keeps the members of a callable field, such as a factory's `release`.
        const wrapper = new Proxy(original, { apply: (_, __, args: unknown[]) => send(key, original, args) });
        wrappers.set(key, (known = { original, wrapper }));
      }
      return known.wrapper;
    }

    // A proxy may not report other members than a frozen target has, so it stands on a copy.
    const target =
      Object.isFrozen(inner) && typeof inner === 'object'
        ? (Object.setPrototypeOf({ ...inner }, Object.getPrototypeOf(inner) as object | null) as T)
        : inner;
    const proxy: T = new Proxy(target, {
      get: (_, key) => read(key),
      set: (_, key, value) => Reflect.set(inner, key, value),
      apply: (_, __, args: unknown[]) => send('call', inner as Method, args),
    });
    return proxy;
  };
}
