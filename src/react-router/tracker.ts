import * as Router from 'react-router';
import type { DataRouteMatch, DataRouter, Location, Params, RouterState } from 'react-router';
import { addPassThrough, ignore, inMicrotask, NONE, type Owner } from '../core/internal.js';
import { Holder } from '../routing/holder.js';
import { RouterScopes, type KeptScope } from '../routing/kept-scope.js';
import { slotsAfterAction } from './after-action.js';
import { Fetchers } from './fetchers.js';
import { nodeOf, requestsOf } from './nodes.js';
import { Pages, type Page } from './pages.js';
import type { RouteNode } from './route-node.js';
import { errorResponseFor, followRedirect, isRedirect, passesToRouter } from './router-throws.js';
import { Seeds } from './seeds.js';
import { Submissions } from './submissions.js';
import { subscribeFirst } from './subscribe.js';
import { checkVersion } from './version.js';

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

/** A navigation or a fetch. */
export interface Run {
  readonly holder: Holder;
  /** The scope with which each route's loader has given data. */
  readonly loaded: Map<RouteNode, KeptScope | undefined>;
  /** How many of its handlers are running. */
  running: number;
}

/** The answer for an outlet that is first rendered after the scope that its loaders filled has ended. */
export const GONE: unique symbol = Symbol();

/** Follows one router, and knows which scopes each of its requests and elements is due. */
export class Tracker {
  readonly scopes: RouterScopes;
  readonly pages: Pages;
  readonly seeds: Seeds = new Seeds();
  /** Whether `patchRoutesOnNavigation` may add routes at any time. */
  readonly discoversRoutes: boolean;
  /** Absent on a server, and while the router is being created, which already calls loaders. */
  router: DataRouter | undefined;
  /** Whether it serves one request on a server. */
  isStatic = false;
  /** The scope of the last action that a navigation ran. */
  actedWith: KeptScope | undefined;
  #fetchers: Fetchers | undefined;
  /** How far the revalidation for a store's change has come. */
  #reload: 'due' | 'running' | undefined;
  readonly #submissions: Submissions;
  /** Where the navigation or revalidation under way is going. */
  #target: Location | undefined;
  /** By target. There can be several: now and then the router overtakes one without aborting it, and both land. */
  readonly #navigations = new Map<Location | undefined, Run>();
  readonly #fetches = new WeakMap<Request, Run>();
  /** The router's loader data, and the scope that each route's part of it came from. */
  #loaderData: unknown;
  #loaded: Run['loaded'] = new Map();
  /** The scope of each element that has rendered, by its parameters. */
  readonly #shown = new WeakMap<Params, WeakRef<KeptScope>>();
  /** Those of the elements that were refused. A later scope for the same URL is not the one that their loaders filled. */
  readonly #gone = new WeakSet<Params>();

  constructor(root: Owner, discoversRoutes = false) {
    addPassThrough(root, passesToRouter);
    this.scopes = new RouterScopes(root, ({ route }) => {
      this.#fetchers?.outdate(route as RouteNode);
      this.#reload = 'due';
      // A fetcher's action may have made this change and be about to redirect, which the router drops after a reload.
      const mayRedirect = [...(this.router?.state.fetchers.values() ?? NONE)].some(
        ({ state }) => state === 'submitting',
      );
      (mayRedirect ? setTimeout : inMicrotask)(() => this.#loadPage());
    });
    this.#submissions = new Submissions(this.scopes);
    this.discoversRoutes = discoversRoutes;
    this.pages = new Pages(this);
  }

  /** The holders of the navigations that may have opened scopes for `location`. */
  navigationsTo(location: Location): (Holder | undefined)[] {
    return [location, this.#target].map((to) => this.#navigations.get(to)?.holder);
  }

  matchesAt(url: string | URL): DataRouteMatch[] {
    const { router } = this;
    return (router && Router.matchRoutes(router.routes, new URL(url).pathname, router.basename)) ?? [];
  }

  /** Follows `router`. `prepare` gets each of its states first. */
  start(router: DataRouter, prepare: (state: RouterState) => void = ignore): void {
    checkVersion(router);
    const { state } = (this.router = router);
    prepare(state);
    this.#navigations.set(targetOf(state), this.#navigation());
    this.#navigations.delete(undefined);
    this.update(state);
    // Data from a server stands for a run of its loader.
    for (const { route, params } of state.matches) {
      const node = route.id in state.loaderData && nodeOf(route);
      if (node) this.#loaded.set(node, this.pages.current?.findNested(node.requests(params)).at(-1));
    }
    this.#seed(state);
    this.#fetchers = new Fetchers(router);
    subscribeFirst(router, this.#fetchers, (next) => {
      prepare(next);
      this.update(next);
    });
  }

  /** Takes the router's new state, or none once it has been disposed. */
  update(state: RouterState | undefined): void {
    if (this.#reload === 'running' && state?.revalidation === 'idle') {
      this.#reload = undefined;
      // What an error has kept from loading is not tried for ever.
      for (const [node, scope] of this.#loaded) if (scope?.isOutdated) this.#loaded.delete(node);
    }
    this.#noteLoaderData(state);
    this.pages.moveTo(state);
    if (!state || (!state.actionData && state.navigation.state === 'idle')) this.actedWith = undefined;
    this.#submissions.update(state, this.pages.current);
    if (state) this.#seed(state);
    this.#target = undefined;
    if (state && isBusy(state)) {
      this.#target = targetOf(state);
      const { holder } = this.#navigation();
      // The router skips the loaders of routes that stay, so their scopes must last even if the page fails meanwhile.
      for (const scope of holder.findNested(requestsOf(state.navigation.matches ?? state.matches))) holder.hold(scope);
    }
    this.#closeFinished();
    if (this.pages.current?.unloaded) inMicrotask(() => this.#loadPage());
  }

  /** Not by the page's scopes: after a failed action the router keeps the data of the URL before. */
  #seed({ matches, loaderData, initialized }: RouterState): void {
    for (const { route } of matches) {
      const node = nodeOf(route);
      if (node) this.seeds.give(node, this.loadedWith(node), loaderData[route.id]);
    }
    if (initialized) for (const scope of this.pages.current?.held ?? NONE) scope.open();
  }

  /** Does for a redirect or a status from the render of `node` what the router does for one from a loader. */
  async followThrow(node: RouteNode, params: Params, thrown: unknown): Promise<null> {
    if (!isRedirect(thrown)) throw await errorResponseFor(thrown);
    const { router, pages } = this;
    const scope = this.#shown.get(params)?.deref();
    const match = router?.state.matches.find(({ route }) => nodeOf(route) === node);
    // A page that is being left has no say in where the user goes.
    const isWanted = match && router?.state.navigation.state === 'idle' && (!scope || pages.current?.has(scope));
    if (isWanted) await followRedirect(router, match.route.id, thrown);
    return null;
  }

  /** Runs the loaders again after a store's change, or for a page that lacks them unless another is on its way. */
  #loadPage(): void {
    const { router, pages } = this;
    if (!router || !pages.current || this.scopes.root.disposed) return;
    const { navigation, revalidation, location } = router.state;
    const isIdle = navigation.state === 'idle' && revalidation === 'idle';
    if (this.#reload !== 'due' && !(isIdle && pages.current.unloaded)) return;
    // A submission revalidates when its action has returned, but not below the boundary if that fails.
    this.#reload = navigation.state === 'submitting' ? undefined : 'running';
    // The router's boundaries keep their errors through a quick revalidation, unless the location is another object.
    if (navigation.state === 'idle') router.state.location = { ...location };
    void router.revalidate();
  }

  /** A loader counts only once its navigation lands: the router drops the data of one that is aborted or redirected. */
  #noteLoaderData(state: RouterState | undefined): void {
    if (state?.loaderData === this.#loaderData) return;
    this.#loaderData = state?.loaderData;
    const landed = this.#navigations.get(state?.location)?.loaded ?? NONE;
    const matched = state?.matches.map(({ route }) => nodeOf(route));
    this.#loaded = new Map([...this.#loaded, ...landed].filter(([node]) => matched?.includes(node)));
  }

  /** The scope that the router's data for `node` came from. */
  loadedWith(node: RouteNode): KeptScope | undefined {
    return this.#loaded.get(node);
  }

  #closeFinished(): void {
    for (const [target, { holder, running }] of this.#navigations) {
      if (running || target === this.#target) continue;
      this.#navigations.delete(target);
      holder.close();
    }
  }

  #newRun(): Run {
    const holder = new Holder(this.scopes, () => [this.pages.current, this.pages.shown]);
    return { holder, loaded: new Map(), running: 0 };
  }

  #navigation(): Run {
    const run = this.#navigations.get(this.#target) ?? this.#newRun();
    this.#navigations.set(this.#target, run);
    return run;
  }

  /** The run that a handler's request belongs to, and what to call when the handler is done with it. */
  enter(request: Request): { run: Run; isFetch: boolean; leave: () => void } {
    if (this.router && !(this.#target && isNavigation(request, this.router.state))) {
      const run = this.#fetches.get(request) ?? this.#newRun();
      this.#fetches.set(request, run);
      run.running++;
      return { run, isFetch: true, leave: () => --run.running || run.holder.close() };
    }
    const run = this.#navigation();
    // An action that is overtaken never lands.
    if (request.method !== 'GET') return { run, isFetch: false, leave: ignore };
    run.running++;
    const leave = (): void => {
      // One that has been overtaken lands within this task, if at all.
      if (!--run.running && run !== this.#navigations.get(this.#target)) setTimeout(() => this.#closeFinished());
    };
    return { run, isFetch: false, leave };
  }

  /** The scope of `node` for a request. */
  open({ holder }: Run, request: Request, node: RouteNode, params: Params): KeptScope | undefined {
    const requests = node.requests(params);
    if (request.method === 'GET') return holder.openNested(requests);
    const scopes = this.#submissions.scopesOf(request, holder, () => requestsOf(this.matchesAt(request.url)));
    for (const [index, each] of requests.entries()) {
      if (scopes[index]?.ended !== false) scopes[index] = holder.open(scopes[index - 1], each);
    }
    for (const scope of scopes) holder.hold(scope);
    return scopes[requests.length - 1];
  }

  /** On a server, the loaders that follow an action must not get what was loaded before it. */
  endAction(): void {
    if (!this.isStatic) return;
    const owners = [this.scopes.root, ...[...this.#navigation().holder.held].flatMap(({ owner }) => owner ?? [])];
    for (const owner of owners) owner.slots = slotsAfterAction(owner);
  }

  /** Whether a route that stays matched on the way to `url` will have another scope than its data came from. */
  needsLoader(node: RouteNode, params: Params, url: URL): boolean {
    const { router } = this;
    if (!router || !node.scopedLineage().length) return false;
    const requests = node.requests(params);
    const scope = this.#newRun().holder.findNested(requests)[requests.length - 1];
    if (scope && scope === this.loadedWith(node)) return false;
    return [router.state.matches, this.matchesAt(url)].every((all) => all.some(({ route }) => nodeOf(route) === node));
  }

  /** The scope for an element of `node`. One in a kept outlet has the same `params` as before, and so the same scope. */
  scopeToShow(
    page: Page | undefined,
    node: RouteNode,
    params: Params,
    standsIn: boolean,
  ): KeptScope | undefined | typeof GONE {
    const known = this.#shown.get(params)?.deref();
    if (known && (!known.ended || known.isOutdated)) return known;
    const requests = node.requests(params);
    if (!this.router) return this.#navigation().holder.openNested(requests);

    page ??= this.pages.current ?? this.pages.render(undefined);
    const found = this.pages.find(page, requests);
    const missing = requests[found.length]?.route as RouteNode | undefined;
    const isLost = this.#gone.has(params) || (this.#shown.has(params) ? node : missing)?.mayLoad;
    if (page.withholds(node) || (isLost && !standsIn && !this.scopes.root.disposed)) {
      this.#gone.add(params);
      return GONE;
    }
    const scope = missing ? page.openNested(requests) : found.at(-1);
    if (scope) this.#shown.set(params, new WeakRef(scope));
    return scope;
  }
}
