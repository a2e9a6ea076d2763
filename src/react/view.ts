import { markView, withoutView } from '../core/internal.js';

type Method = (...args: unknown[]) => unknown;

/** Runs one read of a view: a property, a getter or a method call. */
export type Access = (read: () => unknown) => unknown;

/** Whether `key` is an accessor of `object` or of its class. */
export function isGetter(object: object | null, key: PropertyKey): boolean {
  if (!object) return false;
  const descriptor = Reflect.getOwnPropertyDescriptor(object, key);
  return descriptor ? !!descriptor.get : isGetter(Reflect.getPrototypeOf(object), key);
}

/** A component or a class must keep its identity. It is told from a method by its capital, or by coming from a getter. */
function isMethod(store: object, key: string | symbol): boolean {
  return key !== 'constructor' && !(typeof key === 'string' && /^[A-Z]/.test(key)) && !isGetter(store, key);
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
    if (typeof value !== 'function') return value;
    return this.#methods?.get(value as Method) ?? (isMethod(this.#store, key) ? this.#bind(value as Method) : value);
  }

  /** Each view has methods of its own, because the compiler keeps the result of a destructured one until it changes. */
  #bind(method: Method): Method {
    // A proxy keeps the members of a callable field, such as a factory's `release`.
    const bound = new Proxy(method, {
      apply: (_, __, args: unknown[]) => this.#access(() => method.apply(this.#store, args.map(withoutView))),
    });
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
