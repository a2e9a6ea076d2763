import { NONE, sameList, type Provided } from '../../core/internal.js';
import type { StoreValue } from '../../routing/from-store.js';
import type { Param } from '../from-param.js';
import type { Declared } from './declarations.js';
import { hasHotUpdated } from './router-internals.js';

/*
 * One edit makes the dev server evaluate a route module several times, and the router may end up with its loader
 * from one evaluation and its component from another. They can share a scope only if its definition is unchanged.
 * Otherwise nothing but a reload brings them together.
 */

/** Not its functions, which each evaluation makes anew. An edited one serves the next scope that opens. */
function partsOf({ name, modules = NONE, values = NONE }: Declared): unknown[] {
  const entries = values as readonly Partial<Param & Provided & StoreValue>[];
  return [name, ...modules, ...entries.flatMap((entry) => [entry.id, entry.name, entry.value, entry.store])];
}

export function isSameScope(a: Declared | undefined, b: Declared | undefined): boolean {
  if (process.env.NODE_ENV !== 'production' && a && b && hasHotUpdated()) return sameList(partsOf(a), partsOf(b));
  return a === b;
}

/** For a definition that is not the one in use. If a hot update explains that, this reloads the page and says so. */
export function reloadsForEdit(): boolean {
  if (process.env.NODE_ENV !== 'production' && hasHotUpdated()) {
    location.reload();
    return true;
  }
  return false;
}
