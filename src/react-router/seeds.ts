import { ignore, seed } from '../core/internal.js';
import type { Failure, KeptScope } from '../routing/kept-scope.js';
import type { RouteNode } from './route-node.js';
import { initialValues } from './route-scope.js';
import { dataIn, isRedirect, isRouterThrow } from './router-throws.js';

/** Gives a router's scopes their `initial` values, each once. */
export class Seeds {
  /** The scopes that have had them, and why if that failed. */
  readonly #seeded = new WeakMap<KeptScope, Failure | undefined>();
  /** The loaders of each request whose data a scope is still waiting for. */
  readonly #loading = new WeakMap<Request, Map<RouteNode, Promise<void>>>();

  /** Why a page cannot be shown in `scope`. */
  failureOf(scope: KeptScope | undefined): Failure | undefined {
    return scope && (scope.failure ?? this.#seeded.get(scope));
  }

  /** `data` has to have been loaded for `scope`. */
  give(node: RouteNode, scope: KeptScope | undefined, data: unknown): void {
    if (!node.scope?.initial || scope?.route !== node || !scope.owner || this.#seeded.has(scope)) return;
    this.#seeded.set(scope, undefined);
    try {
      seed(scope.owner, initialValues(node.scope, data));
    } catch (error) {
      this.#seeded.set(scope, { error });
    }
  }

  /** Runs a route's loader once the scopes above it have their values, so that it does not build those itself. */
  load(node: RouteNode, scope: KeptScope | undefined, request: Request, loader: () => unknown): unknown {
    const loading = this.#loading.get(request) ?? new Map<RouteNode, Promise<void>>();
    const above = node.lineage().flatMap((each) => loading.get(each) ?? []);
    function start(): unknown {
      // Nothing starts in an outdated scope. The router is about to load again, and no page shows this answer.
      if (scope?.open().isOutdated) return null;
      return scope?.failure ? Promise.reject(scope.failure.error) : loader();
    }
    const result = above.length ? Promise.all(above).then(() => request.signal.aborted || start()) : start();

    if (node.scope?.initial && scope && !this.#seeded.has(scope)) {
      const given = Promise.resolve(result)
        .then(async (answer) => {
          if (isRedirect(answer)) return;
          const data = isRouterThrow(answer) ? await dataIn(answer) : answer;
          if (!request.signal.aborted) this.give(node, scope, data);
        })
        .catch(ignore);
      this.#loading.set(request, loading.set(node, given));
    }
    return result;
  }
}
