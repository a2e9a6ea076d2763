import { isObject, isPlainObject } from '../equality.js';

/** An option with more values in it than this is data, not settings. So is one that holds itself. */
const MOST_VALUES = 500;

function entriesOf(value: object): [PropertyKey, unknown][] {
  return Reflect.ownKeys(value).map((name) => [name, (value as Record<PropertyKey, unknown>)[name]]);
}

/** The fields of a plain object or an array. A ref or an observable is what it is, not what it holds. */
function fieldsOf(value: object): [PropertyKey, unknown][] | undefined {
  if (!Array.isArray(value) && !isPlainObject(value)) return undefined;
  const names = Reflect.ownKeys(value);
  const isRef = names.length === 1 && names[0] === 'current';
  return isRef || names.some((name) => Reflect.getOwnPropertyDescriptor(value, name)?.get)
    ? undefined
    : entriesOf(value);
}

/**
 * Makes a function that gives equal options one text. Plain objects and arrays count by what they hold at
 * the time, and everything else by identity.
 */
export function createOptionsKey(): (options: unknown) => string {
  const objects = new WeakMap<object, string>();
  const symbols = new Map<unknown, string>();
  let serial = 0;
  let room = 0;

  function identityOf(value: unknown): string {
    if (!isObject(value) && typeof value !== 'symbol') {
      return Object.is(value, -0) ? '-0' : typeof value + JSON.stringify(String(value));
    }
    const table = (isObject(value) ? objects : symbols) as Map<unknown, string>;
    if (!table.has(value)) table.set(value, `#${serial++}`);
    return table.get(value) as string;
  }

  function join(fields: [PropertyKey, unknown][], keyOf: (value: unknown) => string): string {
    return `{${fields
      .map(([name, value]) => `${identityOf(name)}:${keyOf(value)}`)
      .sort()
      .join()}}`;
  }

  function contentOf(value: unknown): string {
    const fields = isObject(value) && !objects.has(value) && fieldsOf(value);
    if (!fields) return identityOf(value);
    const key = (room -= fields.length) < 0 ? '' : join(fields, contentOf);
    // An object with methods is a service. Its state may change without its becoming another option.
    const isService = !Array.isArray(value) && fields.some(([, field]) => typeof field === 'function');
    if (isService && room >= 0) objects.set(value, key);
    return key;
  }

  function keyOfOption(value: unknown): string {
    room = MOST_VALUES;
    const key = contentOf(value);
    return room < 0 ? identityOf(value) : key;
  }

  return (options) =>
    Array.isArray(options) || isPlainObject(options) ? join(entriesOf(options), keyOfOption) : identityOf(options);
}
