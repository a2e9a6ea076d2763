import type { AnyRoute, AnyRouter } from '@tanstack/react-router';
import type { KeptScope } from '../routing/kept-scope.js';
import type { Match } from './open-route-scope.js';

export function optionsOf(router: AnyRouter, routeId: string): AnyRoute['options'] {
  return (router.routesById as Record<string, AnyRoute>)[routeId]?.options as AnyRoute['options'];
}

/** Whether the loader of `match` has ever succeeded. */
export function hasData(match: Match): boolean {
  return 'loaderData' in match;
}

/**
 * The router reuses a loader's result, finished or not, for any match with the same id, and then skips the loader.
 * That is right only with the scopes that the loader ran in, so this knows them for each id.
 */
export class DataSources {
  readonly #router: AnyRouter;
  /** The ids of the matches whose loaders fill each living scope. */
  readonly #ids = new Map<KeptScope, Set<string>>();
  /**
   * During a navigation, the ids whose scopes have ended. The router can keep a superseded loader running for a
   * later navigation to join, where `clearCache` does not reach it.
   */
  #orphans: Set<string> | undefined;

  constructor(router: AnyRouter) {
    this.#router = router;
  }

  startNavigation(): void {
    this.#orphans ??= new Set();
  }

  land(): void {
    this.#orphans = undefined;
  }

  idsOf(scope: KeptScope): string[] {
    return [...(this.#ids.get(scope) ?? [])];
  }

  /** The data from `scope` in the router's cache and its preloads. A filter is the one public way to see those. */
  cachedFrom(scope: KeptScope): Match[] {
    const all: Match[] = [];
    this.#router.clearCache({ filter: (match: Match) => !all.push(match) });
    return all.filter((match) => hasData(match) && this.#ids.get(scope)?.has(match.id));
  }

  /** The scopes that the router's data for `matches` came from. */
  scopesOf(matches: readonly Match[]): KeptScope[] {
    return [...this.#ids].filter(([, ids]) => matches.some(({ id }) => ids.has(id))).map(([scope]) => scope);
  }

  /** Whether the router has data for `match`, or is loading some, that did not come from `scope`. */
  isForeign(scope: KeptScope, match: Match): boolean {
    if (this.#ids.get(scope)?.has(match.id)) return false;
    return hasData(match) || [this.#orphans, ...this.#rivalsOf(scope)].some((ids) => ids?.has(match.id));
  }

  /** From now on, `scope` is where the data for `matches` comes from. When it ends, the router forgets that data. */
  assign(scope: KeptScope, matches: readonly Match[]): void {
    const ids = matches.map(({ id }) => id);
    for (const taken of this.#rivalsOf(scope)) for (const id of ids) taken.delete(id);
    this.#ids.set(scope, new Set([...this.idsOf(scope), ...ids]));
    scope.onEnd = () => {
      const own = this.#ids.get(scope);
      this.#ids.delete(scope);
      for (const id of own ?? []) this.#orphans?.add(id);
      if (own?.size) this.#router.clearCache({ filter: ({ id }: Match) => own.has(id) });
    };
  }

  #rivalsOf(scope: KeptScope): Set<string>[] {
    return [...this.#ids].filter(([other]) => other !== scope && other.route === scope.route).map(([, ids]) => ids);
  }
}
