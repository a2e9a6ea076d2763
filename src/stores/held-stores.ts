import { isObject, isThenable } from '../core/internal.js';
import { isStore, type AnyStore } from './store-contract.js';

/** The search goes level by level and ends after so many objects, so a service that holds much data costs little. */
const MOST_OBJECTS = 100;

/** What `holder` keeps, without running a getter. */
function contentsOf(holder: object): unknown[] {
  if (Array.isArray(holder)) return holder.slice(0, MOST_OBJECTS);
  if (holder instanceof Map || holder instanceof Set) return holder.size > MOST_OBJECTS ? [] : [...holder.values()];
  if (ArrayBuffer.isView(holder)) return [];
  return Object.keys(holder).map((key) => Object.getOwnPropertyDescriptor(holder, key)?.value);
}

/**
 * The stores in `value`: itself, and those in its fields, lists and maps. What holds a promise is left out with its
 * contents, as it is filling itself and a reader on the server may have waited for that. If `value` mounts, its fields
 * count even so.
 */
export function storesIn(value: unknown, mounts?: boolean): AnyStore[] {
  const stores: AnyStore[] = [];
  const holders = new Set(isObject(value) ? [value] : []);
  for (const holder of holders) {
    try {
      const contents = contentsOf(holder);
      const isFilling = contents.some(isThenable);
      if (!isFilling && isStore(holder)) stores.push(holder);
      if (isFilling && !(mounts && holder === value)) continue;
      for (const part of contents) if (holders.size < MOST_OBJECTS && isObject(part)) holders.add(part);
    } catch {
      // A proxy may refuse to be looked into.
    }
  }
  return stores;
}
