import { ignore, nameOf, token, wrongArgument, type ScopeTree } from '../core/internal.js';
import { defineModule } from '../lean/entry.js';
import { StoreValue } from './from-store.js';

/** Checks the first argument of an adapter's `verifyRoutes`, which describes the root and is not the root scope. */
export function checkRootTree(root: unknown): void {
  if (typeof root !== 'object' || !root || Array.isArray(root) || 'createScope' in root) {
    throw wrongArgument('The first argument of verifyRoutes()', '{ container, modules, provides }', root);
  }
}

/** Scopes to verify beside the one that has `values`. Each needs the store of a `fromStore`, which must be above both. */
export function storeChecks(values: readonly unknown[] = []): ScopeTree[] {
  return values
    .filter((value) => value instanceof StoreValue)
    .map(({ id, store }) => {
      const name = `fromStore(${nameOf(id)})`;
      return { modules: [defineModule(name, ({ bind }) => void bind(token<void>(name)).toResultOf(ignore, [store]))] };
    });
}
