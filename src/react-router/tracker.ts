import { matchRoutes, type DataRouter, type Location, type Params, type RouterState } from 'react-router';
import type { Owner } from '../core/runtime/owner.js';
import { nodeOf } from './nodes.js';
import { Pages } from './pages.js';
import type { RouteNode } from './route-node.js';
import { Trail } from './visit.js';

function targetOf({ navigation, location }: RouterState): Location {
  return navigation.location ?? location;
}

/** Whether loaders may be running for the router's location or for its next one. */
function isBusy({ initialized, navigation, revalidation, fetchers }: RouterState): boolean {
  return (
    !initialized ||
    navigation.state !== 'idle' ||
    revalidation !== 'idle' ||
    [...fetchers.values()].some(({ state, formMethod }) => state === 'loading' && formMethod)
  );
}

/** Handlers are not told who calls them, so a navigation's request is known by where it goes. */
function isNavigation(request: Request, state: RouterState): boolean {
  const url = new URL(request.url);
  const { pathname, search } = targetOf(state);
  const target = Object.assign(new URL(url), { pathname, search });
  const isSubmitting = state.navigation.state === 'submitting';
  return (
    url.pathname === target.pathname &&
    url.search === target.search &&
    isSubmitting === (request.method !== 'GET') &&
    isBusy(state)
  );
}

/** Follows one router, and knows which scopes each of its requests is due. */
export class Tracker {
  readonly root: Owner;
  readonly pages: Pages;
  /** Absent on a server, and while the router is being created, which already calls loaders. */
  router: DataRouter | undefined;
  /** The scopes of the navigation or revalidation under way, and where it is going. */
  #pending: Trail | undefined;
  #target: Location | undefined;
  readonly #fetches = new WeakMap<Request, { trail: Trail; users: number }>();

  constructor(root: Owner) {
    this.root = root;
    this.pages = new Pages(root, () => this.#pending);
  }

  start(router: DataRouter): void {
    const { state } = (this.router = router);
    this.#target = targetOf(state);
    this.update(state);
    // Data from a server stands for a run of its loader.
    for (const { route, params } of state.matches) {
      const node = route.id in state.loaderData && nodeOf(route);
      if (node) this.pages.current?.reach(node, params)?.loaded.add(node);
    }
  }

  /** Takes the router's new state, or none once it has been disposed. */
  update(state: RouterState | undefined): void {
    this.pages.moveTo(state);
    const target = state && isBusy(state) ? targetOf(state) : undefined;
    if (target && target === this.#target) return;
    const ended = this.#pending;
    this.#pending = undefined;
    this.#target = target;
    ended?.close();
  }

  #settled(): (Trail | undefined)[] {
    return [this.pages.current, this.pages.shown];
  }

  /** The trail for a handler's request, and what to call when the handler is done with it. */
  enter(request: Request): [trail: Trail, leave?: () => void] {
    if (!this.router || (this.#target && isNavigation(request, this.router.state))) {
      return [(this.#pending ??= new Trail(this.root, () => this.#settled()))];
    }
    const fetch = this.#fetches.get(request) ?? { trail: new Trail(this.root, () => this.#settled()), users: 0 };
    this.#fetches.set(request, fetch);
    fetch.users++;
    return [fetch.trail, () => --fetch.users || fetch.trail.close()];
  }

  /** Whether a route that stays matched on the way to `url` will have a scope that its loader has not seen. */
  needsLoader(node: RouteNode, params: Params, url: URL): boolean {
    const { router } = this;
    if (!router || !Trail.isNewTo(node, params, this.#settled())) return false;
    return [router.state.matches, matchRoutes(router.routes, url.pathname, router.basename)].every((matches) =>
      matches?.some(({ route }) => nodeOf(route) === node),
    );
  }
}
