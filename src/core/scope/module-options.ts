import { isObject, isPlainObject } from '../equality.js';
import { MAX_DEPTH, tooNested } from '../errors.js';

type Data = Record<PropertyKey, unknown>;

/** What a module is given for a value, and a text that only equal values have. */
type Snapshot = [value: unknown, key: string];

const objects = new WeakMap<object, string>();
const symbols = new Map<unknown, string>();
let serial = 0;

function identityOf(value: unknown): string {
  if (!isObject(value) && typeof value !== 'symbol') {
    return Object.is(value, -0) ? '-0' : typeof value + JSON.stringify(String(value));
  }
  const table = (isObject(value) ? objects : symbols) as Map<unknown, string>;
  if (!table.has(value)) table.set(value, `#${serial++}`);
  return table.get(value) as string;
}

/** An array or a plain object with no getter, hidden field or method. A function in a list, or an option itself, is no method. */
function isData(value: unknown, isOptions: boolean): value is Data {
  const isList = Array.isArray(value) && value.constructor === Array;
  // A client that is a proxy can have no field of its own, and yet answer to every name.
  const isRecord =
    isPlainObject(value) && (Object.hasOwn(value, 'valueOf') || (value.valueOf ?? {}.valueOf) === {}.valueOf);
  return (
    (isList || isRecord) &&
    Reflect.ownKeys(value).every((name) => {
      const field = Reflect.getOwnPropertyDescriptor(value, name) as PropertyDescriptor;
      const isMethod = !isList && !isOptions && typeof field.value === 'function';
      return 'value' in field && !isMethod && (field.enumerable || (isList && name === 'length'));
    })
  );
}

/**
 * Copies and freezes the plain data in a module's options. Anything else is kept as it is, and counts by identity.
 * The order of an object's keys shows in the text, unless `inAnyOrder` is set.
 */
export function snapshotOf(options: unknown, inAnyOrder?: boolean): Snapshot {
  const seen = new Map<unknown, Snapshot>();
  // Each distinct piece of data is spelled out once, and is a number in the others.
  const numbers = new Map<string, number>();

  function visit(value: unknown, path: string, depth: number): Snapshot {
    const known = seen.get(value);
    if (known) return known;
    if (!isData(value, !depth)) return [value, identityOf(value)];
    if (depth > MAX_DEPTH) throw tooNested("A module's options");
    const isList = Array.isArray(value);
    const copy = (isList ? [] : { __proto__: Reflect.getPrototypeOf(value), ...value }) as Data;
    // Until it is complete, data that leads back to it knows it by its path.
    const snapshot: Snapshot = [copy, `(${path})`];
    seen.set(value, snapshot);
    const names = new Map(Reflect.ownKeys(value).map((name) => [identityOf(name), name]));
    let text = isList ? '[' : '{';
    for (const label of inAnyOrder ? [...names.keys()].sort() : names.keys()) {
      const name = names.get(label) as PropertyKey;
      const [field, key] = visit(value[name], path + label, depth + 1);
      copy[name] = field;
      text += `${label}:${key},`;
    }
    Object.freeze(copy);
    if (!numbers.has(text)) numbers.set(text, numbers.size);
    snapshot[1] = `@${numbers.get(text)}`;
    return snapshot;
  }

  const [copy, key] = visit(options, '', 0);
  return [copy, [...numbers.keys(), key].join(';')];
}
