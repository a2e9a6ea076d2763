import { isObject } from './equality.js';

const wrapped = new WeakMap<object, unknown>();

/** Notes that `wrapper` wraps `inner`, so that either can be given to a factory's `release`. Returns `wrapper`. */
export function markWrapper<T>(wrapper: T, inner: unknown): T {
  if (isObject(wrapper) && wrapper !== inner) wrapped.set(wrapper, inner);
  return wrapper;
}

/** A value, what it wraps, what that wraps, and so on. */
export function layersOf(value: unknown): Set<unknown> {
  const layers = new Set([value]);
  for (const layer of layers) if (wrapped.has(layer as object)) layers.add(wrapped.get(layer as object));
  return layers;
}
