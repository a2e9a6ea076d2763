import type { AnyRouter } from '@tanstack/react-router';
import type { KeptScope } from '../routing/kept-scope.js';
import type { Match } from './open-route-scope.js';

/**
 * The router reuses a loader's result, finished or not, for any match with the same id, and then skips the loader.
 * That is right only with the scopes that the loader ran in, so this knows them for each id.
 */
export class DataSources {
  readonly #router: AnyRouter;
  /** The ids of the matches whose loaders fill each living scope. */
  readonly #ids = new Map<KeptScope, Set<string>>();

  constructor(router: AnyRouter) {
    this.#router = router;
  }

  /** The ids among `matches` that have a loader. */
  loaderIds(matches: readonly Match[]): string[] {
    const routes = this.#router.routesById as Record<string, { options: { loader?: unknown } } | undefined>;
    return matches.filter(({ routeId }) => routes[routeId]?.options.loader).map(({ id }) => id);
  }

  /** The scopes that the router's data for `matches` came from. */
  scopesOf(matches: readonly Match[]): KeptScope[] {
    return [...this.#ids].filter(([, ids]) => matches.some(({ id }) => ids.has(id))).map(([scope]) => scope);
  }

  /** Those of `ids` whose data came from another scope of the same route. */
  takenFrom(scope: KeptScope, ids: readonly string[]): string[] {
    return ids.filter((id) => this.#rivalsOf(scope).some((taken) => taken.has(id)));
  }

  /** From now on, `scope` is where the data for `ids` comes from. When it ends, the router forgets that data. */
  assign(scope: KeptScope, ids: readonly string[]): void {
    for (const taken of this.#rivalsOf(scope)) for (const id of ids) taken.delete(id);
    this.#ids.set(scope, new Set([...(this.#ids.get(scope) ?? []), ...ids]));
    scope.onEnd = () => {
      const own = this.#ids.get(scope);
      this.#ids.delete(scope);
      if (own?.size) this.#router.clearCache({ filter: ({ id }: Match) => own.has(id) });
    };
  }

  #rivalsOf(scope: KeptScope): Set<string>[] {
    return [...this.#ids].filter(([other]) => other !== scope && other.route === scope.route).map(([, ids]) => ids);
  }
}
