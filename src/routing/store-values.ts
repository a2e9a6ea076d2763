import type { AnyId, Owner } from '../core/internal.js';

/** For the devtools: the ids of a scope's values that come from `fromStore`, each with the id of its store. */
export const storeValues: WeakMap<Owner, ReadonlyMap<AnyId, AnyId>> = /* @__PURE__ */ new WeakMap();
