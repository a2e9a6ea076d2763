import { matchRoutes, type DataRouter, type Location, type Params, type RouterState } from 'react-router';
import { ignore, type Owner } from '../core/internal.js';
import { nodeOf } from './nodes.js';
import { Pages } from './pages.js';
import type { RouteNode } from './route-node.js';
import { Trail } from './trail.js';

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
    url.pathname === target.pathname && url.search === target.search && isSubmitting === (request.method !== 'GET')
  );
}

/** The scopes of a navigation or a fetcher, and how many of its handlers are running. */
interface Run {
  readonly trail: Trail;
  running: number;
}

/** Follows one router, and knows which scopes each of its requests is due. */
export class Tracker {
  readonly root: Owner;
  readonly pages: Pages;
  /** Absent on a server, and while the router is being created, which already calls loaders. */
  router: DataRouter | undefined;
  /** Where the navigation or revalidation under way is going. */
  #target: Location | undefined;
  /** By target. There can be several: now and then the router overtakes one without aborting it, and both land. */
  readonly #navigations = new Map<Location | undefined, Run>();
  readonly #fetches = new WeakMap<Request, Run>();

  constructor(root: Owner) {
    this.root = root;
    this.pages = new Pages(root, (location) => [location, this.#target].map((to) => this.#navigations.get(to)?.trail));
  }

  start(router: DataRouter): void {
    const { state } = (this.router = router);
    this.#navigations.set(targetOf(state), this.#navigation());
    this.#navigations.delete(undefined);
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
    this.#target = undefined;
    if (state && isBusy(state)) {
      this.#target = targetOf(state);
      // The router skips the loaders of routes that stay, so their scopes must last even if the page fails meanwhile.
      for (const { route, params } of state.navigation.matches ?? state.matches) {
        const node = nodeOf(route);
        if (node) this.#navigation().trail.share(node, params);
      }
    }
    this.#closeFinished();
  }

  #closeFinished(): void {
    for (const [target, { trail, running }] of this.#navigations) {
      if (running || target === this.#target) continue;
      this.#navigations.delete(target);
      trail.close();
    }
  }

  #newRun(): Run {
    return { trail: new Trail(this.root, () => [this.pages.current, this.pages.shown]), running: 0 };
  }

  #navigation(): Run {
    const run = this.#navigations.get(this.#target) ?? this.#newRun();
    this.#navigations.set(this.#target, run);
    return run;
  }

  /** The trail for a handler's request, and what to call when the handler is done with it. */
  enter(request: Request): { trail: Trail; isFetch: boolean; leave: () => void } {
    if (this.router && !(this.#target && isNavigation(request, this.router.state))) {
      const run = this.#fetches.get(request) ?? this.#newRun();
      this.#fetches.set(request, run);
      run.running++;
      return { trail: run.trail, isFetch: true, leave: () => --run.running || run.trail.close() };
    }
    const run = this.#navigation();
    // An action that is overtaken never lands.
    if (request.method !== 'GET') return { trail: run.trail, isFetch: false, leave: ignore };
    run.running++;
    const leave = (): void => {
      // One that has been overtaken lands within this task, if at all.
      if (!--run.running && run !== this.#navigations.get(this.#target)) setTimeout(() => this.#closeFinished());
    };
    return { trail: run.trail, isFetch: false, leave };
  }

  /** Whether a route that stays matched on the way to `url` will have a scope that its loader has not seen. */
  needsLoader(node: RouteNode, params: Params, url: URL): boolean {
    const { router } = this;
    if (!router || !this.#newRun().trail.isNewTo(node, params)) return false;
    return [router.state.matches, matchRoutes(router.routes, url.pathname, router.basename)].every((matches) =>
      matches?.some(({ route }) => nodeOf(route) === node),
    );
  }
}
