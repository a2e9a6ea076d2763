import * as Router from 'react-router';
import type { DataRouter, RouterState } from 'react-router';
import { nodeOf } from './nodes.js';
import type { RouteNode } from './route-node.js';

/** Keeps from React what fetchers have sent to, or got from, a scope that is outdated. */
export class Fetchers {
  readonly #router: DataRouter;
  /** The route that uses each fetcher, and where that last went, by its key. */
  readonly #targets = new Map<string, { routeId: string; pathname: string }>();
  /** Those whose data React has yet to forget. */
  readonly #outdated: string[] = [];
  /** Those whose submission is left to finish unseen. `resetFetcher` would abort it. */
  readonly #unseen = new Set<string>();
  #errors: RouterState['errors'] = null;

  /** Handlers are not told their fetcher's key, so this notes where each one goes. */
  constructor(router: DataRouter) {
    this.#router = router;
    const fetch = router.fetch.bind(router);
    router.fetch = (key, routeId, href, options) => {
      const base = router.state.matches.find(({ route }) => route.id === routeId)?.pathnameBase;
      this.#targets.set(key, { routeId, pathname: Router.resolvePath(href ?? '', base).pathname });
      this.#unseen.delete(key);
      return fetch(key, routeId, href, options);
    };
    // The change removes the page of an action that has made it, and the router drops a removed fetcher's redirect.
    const remove = router.deleteFetcher.bind(router);
    router.deleteFetcher = (key) => (this.#unseen.has(key) ? void setTimeout(remove, 0, key) : remove(key));
  }

  /** A `fromStore` value of `node` has changed. */
  outdate(node: RouteNode): void {
    const { routes, manifest, state } = this.#router;
    for (const [key, { routeId, pathname }] of this.#targets) {
      const ends = [manifest[routeId], Router.matchRoutes(routes, pathname)?.at(-1)?.route];
      if (!ends.some((route) => nodeOf(route)?.lineage().includes(node))) continue;
      this.#outdated.push(key);
      // React Router 8 reads the fetchers' data again only if this is another map.
      state.fetchers = new Map(state.fetchers);
      const { formMethod = 'GET' } = state.fetchers.get(key) ?? {};
      if (formMethod !== 'GET') this.#unseen.add(key);
    }
  }

  /** What React is told of an update: the state, and the fetchers whose data it is to forget. */
  filter(state: RouterState, deleted: readonly string[]): [RouterState, string[]] {
    const fetchers = new Map(state.fetchers);
    for (const key of deleted) this.#targets.delete(key);
    for (const key of this.#unseen) {
      // Only a failure removes it before it is idle. That reaches no boundary, as when a fetcher has unmounted.
      if (!fetchers.has(key)) state.errors = this.#errors;
      if (!fetchers.get(key)?.formMethod) this.#unseen.delete(key);
      fetchers.delete(key);
    }
    this.#errors = state.errors;
    const shown = fetchers.size === state.fetchers.size ? state : { ...state, fetchers };
    return [shown, [...deleted, ...this.#outdated.splice(0)]];
  }
}
