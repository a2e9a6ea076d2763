import { isObject, isPlainObject } from '../equality.js';

/**
 * Makes a function that gives equal options one text. Plain objects and arrays count by what they hold at
 * the time, at any depth, and everything else by identity.
 */
export function createOptionsKey(): (options: unknown) => string {
  const objects = new WeakMap<object, string>();
  const symbols = new Map<unknown, string>();
  let serial = 0;

  function keyOf(value: unknown, outer: readonly unknown[]): string {
    if (!isObject(value) && typeof value !== 'symbol')
      return Object.is(value, -0) ? '-0' : typeof value + JSON.stringify(String(value));
    const table = (isObject(value) ? objects : symbols) as Map<unknown, string>;
    let key = outer.length ? table.get(value) : undefined;
    if (key) return key;
    // A ref is what it is, not what it holds.
    const isData =
      (Array.isArray(value) || (isPlainObject(value) && !(outer.length && 'current' in value))) &&
      !outer.includes(value);
    if (!isData) return table.get(value) ?? (table.set(value, (key = `#${serial++}`)), key);
    const fields = Reflect.ownKeys(value).map((name) => [name, (value as Record<PropertyKey, unknown>)[name]]);
    key = `{${fields
      .map((field) => field.map((part) => keyOf(part, [...outer, value])).join(':'))
      .sort()
      .join()}}`;
    // An object with methods is a service. Its state may change without its becoming another option.
    if (outer.length && !Array.isArray(value) && fields.some(([, field]) => typeof field === 'function'))
      table.set(value, key);
    return key;
  }

  return (options) => keyOf(options, []);
}
