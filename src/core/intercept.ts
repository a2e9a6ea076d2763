import { checkFunction } from './ids.js';
import { markWrapper } from './wrappers.js';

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

    const proxy: T = new Proxy(emptyTargetFor(inner), {
      ...forwardingTo(inner, read),
      apply: (_, __, args: unknown[]) => send('call', inner as Method, args),
    });
    return markWrapper(proxy, inner);
  };
}

/** A proxy must report a read-only member of its target as it is, so the target is an empty thing of the same kind. */
function emptyTargetFor<T extends object>(inner: T): T {
  if (typeof inner === 'function') return function () {}.bind(undefined) as T;
  const target = (Array.isArray(inner) ? [] : Object.create(Reflect.getPrototypeOf(inner))) as T;
  // A console shows a proxy's target, not what its traps say.
  Reflect.defineProperty(target, Symbol.for('nodejs.util.inspect.custom'), { value: () => inner, configurable: true });
  return target;
}

/** Traps that answer for `inner`. Whatever they report as fixed, the language wants to find on the target too. */
function forwardingTo<T extends object>(inner: T, read: (key: string | symbol) => unknown): ProxyHandler<T> {
  function mirror(target: T, key: string | symbol): PropertyDescriptor | undefined {
    const descriptor: PropertyDescriptor | undefined = Reflect.getOwnPropertyDescriptor(inner, key);
    if (descriptor?.writable === false && !descriptor.configurable) descriptor.value = read(key);
    if (!descriptor) Reflect.deleteProperty(target, key);
    else if (!descriptor.configurable || !Reflect.isExtensible(inner)) Reflect.defineProperty(target, key, descriptor);
    return descriptor;
  }

  function mirrorAll(target: T): boolean {
    if (Reflect.isExtensible(inner)) return true;
    for (const key of [...Reflect.ownKeys(target), ...Reflect.ownKeys(inner)]) mirror(target, key);
    Reflect.setPrototypeOf(target, Reflect.getPrototypeOf(inner));
    return !Reflect.preventExtensions(target);
  }

  return {
    get: (_, key) => read(key),
    set: (_, key, value) => Reflect.set(inner, key, value),
    has: (target, key) => Reflect.has(inner, key) || (mirror(target, key), false),
    ownKeys: (target) => (mirrorAll(target), Reflect.ownKeys(inner)),
    getOwnPropertyDescriptor: mirror,
    defineProperty: (target, key, descriptor) =>
      Reflect.defineProperty(inner, key, descriptor) && !!mirror(target, key),
    deleteProperty: (target, key) => Reflect.deleteProperty(inner, key) && !mirror(target, key),
    getPrototypeOf: () => Reflect.getPrototypeOf(inner),
    setPrototypeOf: (_, prototype) => Reflect.setPrototypeOf(inner, prototype),
    isExtensible: mirrorAll,
    preventExtensions: (target) => Reflect.preventExtensions(inner) && !mirrorAll(target),
    construct: (_, args, newTarget) => Reflect.construct(inner as Method, args, newTarget) as object,
  };
}
