import { createModule, type DefinedModule } from '../core/scope/define-module.js';
import type { Binder } from '../core/scope/module-types.js';
import type { RootScopeOptions, ServiceScope } from '../core/scope/scope-types.js';
import { createRoot } from '../core/scope/scope.js';
import type { RootScopeTree, ScopeSource } from '../core/verify/tree.js';
import { findProblems, type Problem } from '../core/verify/verify.js';
import { dryRun } from './autobind.js';
import { inversify } from './interop.js';

// The exports of `scopewell/core` that hand inversify to the core. `scopewell/lean` has the same without it.

/**
 * Defines a module: a named, immutable set of bindings that any scope can list. One whose function has a
 * second parameter takes options, and is used as `module.with(options)`.
 *
 * @example
 * const order = defineModule('order', ({ bind }) => {
 *   bind(OrderViewModel).toSelf([Api, OrderId]);
 * });
 * const http = defineModule('http', ({ bind }, options: { baseUrl: string }) => {
 *   bind(BaseUrl).toValue(options.baseUrl);
 * });
 */
export function defineModule<Options = never>(
  name: string,
  define: (binder: Binder, options: Options) => void,
): DefinedModule<Options> {
  return createModule(name, define, inversify);
}

/**
 * Makes a root scope outside React: for a router, a server request, a worker or a test.
 *
 * @example
 * await using root = createRootScope({ modules: [app] });
 * const orders = await root.get(Api).list();
 */
export function createRootScope(options: RootScopeOptions = {}): ServiceScope {
  return createRoot(options, inversify);
}

/**
 * Finds every problem in the wiring of a scope tree, and builds nothing. Sound wiring gives `[]`.
 *
 * @example
 * const problems = verify({ modules: [app], children: [{ modules: [order], provides: [OrderId] }] });
 */
export function verify(tree: RootScopeTree | ScopeSource): Problem[] {
  return dryRun(() => findProblems(tree, inversify));
}
