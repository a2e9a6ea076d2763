import { isObject } from '../equality.js';
import type { AnyId } from '../ids.js';
import type { ModuleDefinition } from './module.js';

// Development only: every call to this file sits behind a check of NODE_ENV.

const byClass = new WeakMap<object, Set<string>>();
const byToken = new Map<AnyId, Set<string>>();

/** The names of the modules, listed anywhere or not, that bind `id`. */
export function modulesThatBind(id: AnyId): Set<string> | undefined {
  return isObject(id) ? byClass.get(id) : byToken.get(id);
}

export function indexModule({ name, bindings }: ModuleDefinition): void {
  for (const { id } of bindings) {
    const names = (modulesThatBind(id) ?? new Set<string>()).add(name);
    if (isObject(id)) byClass.set(id, names);
    else byToken.set(id, names);
  }
}
