import {
  ignore,
  nameOf,
  NONE,
  ServiceError,
  token,
  wrongArgument,
  type Problem,
  type Provided,
  type ScopeSource,
  type ScopeTree,
} from '../core/internal.js';
import { defineModule } from '../lean/entry.js';
import { StoreValue } from './from-store.js';

/** Checks the first argument of an adapter's `verifyRoutes`, which describes the root and is not the root scope. */
export function checkRootTree(root: unknown): void {
  if (typeof root !== 'object' || !root || Array.isArray(root) || 'createScope' in root) {
    throw wrongArgument('The first argument of verifyRoutes()', '{ container, modules, provides }', root);
  }
}

/** The problem that a `ServiceError` names. Anything else is thrown again. */
export function problemOf(error: unknown): Problem {
  if (!(error instanceof ServiceError)) throw error;
  return { code: error.code, path: error.path, message: error.message };
}

/** A scope that needs the store of a `fromStore`. It stands beside the route's, since the store must be above that. */
function storeCheck({ id, store }: StoreValue): ScopeTree {
  const name = `fromStore(${nameOf(id)})`;
  return { modules: [defineModule(name, ({ bind }) => void bind(token<void>(name)).toResultOf(ignore, [store]))] };
}

/** What a route says of its scope, in either router. */
export type RouteTree = ScopeTree & { readonly values?: readonly unknown[] | undefined };

/** What `verify` takes for a route's scope, with the scopes of the routes `below` it. */
export function treesFor({ values = NONE, ...tree }: RouteTree, below: readonly ScopeSource[]): ScopeTree[] {
  const provides = tree.provides ?? (values.map((value) => (value as Provided).id) as ScopeTree['provides']);
  const checks = values.filter((value) => value instanceof StoreValue).map(storeCheck);
  return [...checks, { ...tree, provides, children: [...(tree.children ?? NONE), ...below] }];
}
