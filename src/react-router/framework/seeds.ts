import { ignore, seed } from '../../core/internal.js';
import type { Failure, KeptScope } from '../../routing/kept-scope.js';
import type { RouteNode } from '../route-node.js';
import { isRouterThrow } from '../router-throws.js';
import { initialValues, type Declared } from './declarations.js';
import { openFor } from './handler-scopes.js';

/** Gives the browser's route scopes their `initial` values, each once. */
export class Seeds {
  /** The scopes that have had them, and why if that failed. */
  readonly #seeded = new WeakMap<KeptScope, Failure | undefined>();
  /** The loaders of each request whose data a scope is still waiting for. */
  readonly #loading = new WeakMap<Request, Map<RouteNode, Promise<void>>>();

  failureOf(scope: KeptScope): Failure | undefined {
    return this.#seeded.get(scope);
  }

  /** `data` has to have been loaded for `scope`. */
  give(node: RouteNode, scope: KeptScope | undefined, data: unknown): void {
    if (!node.scope || scope?.route !== node || !scope.owner || this.#seeded.has(scope)) return;
    this.#seeded.set(scope, undefined);
    try {
      seed(scope.owner, initialValues(node.scope, data));
    } catch (error) {
      this.#seeded.set(scope, { error });
    }
  }

  /** Runs a route's loader once the scopes above it have their values, so that it does not build those itself. */
  load(node: RouteNode, request: Request, loader: () => unknown): unknown {
    const loading = this.#loading.get(request) ?? new Map<RouteNode, Promise<void>>();
    const above = node.lineage().flatMap((each) => loading.get(each) ?? []);
    const result = above.length ? Promise.all(above).then(() => request.signal.aborted || loader()) : loader();

    const declared: Declared | undefined = node.scope;
    const scope = declared?.initial && openFor(request)?.get(declared);
    if (scope && !this.#seeded.has(scope)) {
      // A response has yet to be read by the router. Its data is given when the navigation lands.
      const given = Promise.resolve(result).then((data) => {
        if (!request.signal.aborted && !isRouterThrow(data)) this.give(node, scope, data);
      }, ignore);
      this.#loading.set(request, loading.set(node, given));
    }
    return result;
  }
}
