export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? !!value : typeof value === 'function';
}

export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (typeof value !== 'object' || !value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

type Comparison<T> = (a: T, b: T) => boolean;

export function sameList<T>(a: readonly T[], b: readonly T[], same: Comparison<T> = Object.is): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (!same(a[index] as T, b[index] as T)) return false;
  }
  return true;
}

/** Whether two values are identical, or are plain objects or arrays whose members are the `same`. */
export function sameMembers(a: unknown, b: unknown, same: Comparison<unknown>): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a)) return Array.isArray(b) && sameList<unknown>(a, b, same);
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const keys = Reflect.ownKeys(a);
  return keys.length === Reflect.ownKeys(b).length && keys.every((key) => key in b && same(a[key], b[key]));
}

/**
 * `Object.is`, but plain objects and arrays are compared by their members, one level deep.
 *
 * @example
 * const Filter = token<{ page: number }>('Filter', { equals: shallowEqual });
 */
export function shallowEqual(a: unknown, b: unknown): boolean {
  return sameMembers(a, b, Object.is);
}
