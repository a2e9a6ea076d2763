import { isObject, ViewModel } from '../../core/internal.js';

const MAX_ITEMS = 6;
const MAX_STRING = 80;
const MAX_TEXT = 300;

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A property of `value` or its prototypes, unless reading it would run a getter. */
function dataOf(value: object, key: string): unknown {
  for (let at: object | null = value; at; at = Reflect.getPrototypeOf(at)) {
    const descriptor = Object.getOwnPropertyDescriptor(at, key);
    if (descriptor) return descriptor.value;
  }
  return undefined;
}

function textOf(value: unknown, key: string): string {
  const text = isObject(value) ? dataOf(value, key) : undefined;
  return typeof text === 'string' ? text : '';
}

function field(value: object, key: string | number, depth: number): string {
  const descriptor = Object.getOwnPropertyDescriptor(value, key);
  if (!descriptor) return 'empty';
  return 'value' in descriptor ? write(descriptor.value, depth - 1) : '(getter)';
}

/** The first few items, and an ellipsis if there are more. */
function list<T>(items: Iterable<T>, depth: number, writeItem: (item: T) => string): string {
  const written: string[] = [];
  for (const item of items) {
    if (!depth || written.length === MAX_ITEMS) return [...written, '…'].join(', ');
    written.push(writeItem(item));
  }
  return written.join(', ');
}

function braces(name: string, content: string): string {
  const body = content.length > 1 ? `{ ${content} }` : `{${content}}`;
  return name && name !== 'Object' ? `${name} ${body}` : body;
}

/** Built-in types are read through their prototypes' methods, which a subclass cannot replace. */
function writeObject(value: object, depth: number): string {
  const name = textOf(dataOf(value, 'constructor'), 'name');
  if (value instanceof Error) return [textOf(value, 'name'), textOf(value, 'message')].filter(Boolean).join(': ');
  if (value instanceof Date) {
    return Number.isNaN(Date.prototype.getTime.call(value)) ? 'Invalid Date' : Date.prototype.toISOString.call(value);
  }
  if (value instanceof ViewModel) {
    return braces(name, depth ? `state: ${write(ViewModel.prototype.getSnapshot.call(value), depth)}` : '…');
  }
  if (value instanceof Map) {
    const pair = ([key, item]: unknown[]): string => `${write(key, depth - 1)} → ${write(item, depth - 1)}`;
    return braces(name, list(Map.prototype.entries.call(value), depth, pair));
  }
  if (value instanceof Set) {
    const member = (item: unknown): string => write(item, depth - 1);
    return braces(name, list(Set.prototype.values.call(value), depth, member));
  }
  if (Array.isArray(value)) {
    return `[${list(Array.prototype.keys.call(value), depth, (index) => field(value, index, depth))}]`;
  }
  // Listing the keys of a large buffer would take seconds.
  if (ArrayBuffer.isView(value)) return braces(name, '…');
  const entry = (key: string): string => `${key}: ${field(value, key, depth)}`;
  return braces(name, list(Object.keys(value), depth, entry));
}

function write(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value, MAX_STRING));
  if (typeof value === 'bigint') return `${value}n`;
  if (!isObject(value)) return String(value);
  try {
    return typeof value === 'function' ? `ƒ ${textOf(value, 'name')}()` : writeObject(value, depth);
  } catch {
    // A revoked proxy, or an object that only looks like a built-in type.
    return '(unreadable)';
  }
}

/** Short text for a user's value. Unlike the text in errors, it never runs a getter, `toString` or `toJSON`. */
export function preview(value: unknown, depth = 2): string {
  return shorten(write(value, depth), MAX_TEXT);
}
