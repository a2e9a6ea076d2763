import { markView, withoutView } from '../core/internal.js';

type Method = (...args: unknown[]) => unknown;

/** Runs one read of a view: a property, a getter or a method call. */
export type Access = (read: () => unknown) => unknown;

/** `object` or the nearest of its prototypes that has `key`. */
function holderOf(object: object | null, key: PropertyKey): object | null {
  return !object || Object.hasOwn(object, key) ? object : holderOf(Reflect.getPrototypeOf(object), key);
}

/** Whether `key` is an accessor of `object` or of its class. */
export function isGetter(object: object, key: PropertyKey): boolean {
  return !!Reflect.getOwnPropertyDescriptor(holderOf(object, key) ?? object, key)?.get;
}

/** A method is what a store's class declares. A function in a field or from a getter is data, such as a component. */
function isMethod(store: object, key: string | symbol): boolean {
  return (holderOf(store, key) ?? store) !== store && key !== 'constructor' && !isGetter(store, key);
}

const boundMethods = new WeakMap<object, Map<Method, Method>>();

/** The one function that stands for a store's method wherever identity counts, as in a scope's values. */
function boundTo(store: object, method: Method): Method {
  const methods = boundMethods.get(store) ?? new Map<Method, Method>();
  if (!methods.has(method)) boundMethods.set(store, methods.set(method, method.bind(store)));
  return methods.get(method) as Method;
}

/** Sends everything to the store, with the store as `this`, which `#private` members need. */
class Forwarder implements ProxyHandler<object> {
  readonly #store: object;
  readonly #access: Access;
  #methods: Map<Method, Method> | undefined;

  constructor(store: object, access: Access) {
    this.#store = store;
    this.#access = access;
  }

  get(_: object, key: string | symbol): unknown {
    const value = this.#access(() => Reflect.get(this.#store, key));
    if (typeof value !== 'function' || !isMethod(this.#store, key)) return value;
    return this.#methods?.get(value as Method) ?? this.#bind(value as Method);
  }

  /** Each view has methods of its own, because the compiler keeps the result of a destructured one until it changes. */
  #bind(method: Method): Method {
    // A proxy keeps the method's own members, such as those that a decorator has added.
    const bound = new Proxy(method, {
      apply: (_, __, args: unknown[]) => this.#access(() => method.apply(this.#store, args.map(withoutView))),
    });
    markView(bound, boundTo(this.#store, method));
    (this.#methods ??= new Map()).set(method, bound);
    return bound;
  }

  set(_: object, key: string | symbol, value: unknown): boolean {
    return Reflect.set(this.#store, key, withoutView(value));
  }

  deleteProperty(_: object, key: string | symbol): boolean {
    return Reflect.deleteProperty(this.#store, key);
  }

  has(_: object, key: string | symbol): boolean {
    return key in this.#store;
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.#store);
  }

  getOwnPropertyDescriptor(_: object, key: string | symbol): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.#store, key);
    return descriptor && { ...descriptor, configurable: true };
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(this.#store);
  }
}

/** A new object that stands for `store` in every way but identity. */
export function createView(store: object, access: Access): object {
  // A proxy may not give other methods than a frozen target has, so it stands on a blank.
  const blank = typeof store === 'function' ? (store as Method).bind(undefined) : {};
  const view = new Proxy(blank, new Forwarder(store, access));
  markView(view, store);
  return view;
}
