import type { AnyRouter } from '@tanstack/react-router';
import {
  inMicrotask,
  NONE,
  ownerOf,
  passLiveValues,
  sameEntry,
  sameList,
  scopeOf,
  type Owner,
  type Provided,
  type ServiceScope,
} from '../core/internal.js';
import { selectIn, StoreValue } from '../routing/from-store.js';
import { Holder } from '../routing/holder.js';
import { RouterScopes, type KeptScope, type ScopeRequest } from '../routing/kept-scope.js';
import { DataSources, hasData, optionsOf } from './data-sources.js';
import type { BeforeLoadArgs, CheckedOptions, Match } from './open-route-scope.js';
import { Preloads } from './preloads.js';

/*
 * How the parts fit together. `connectScopes` gives a router a `Tracker`, and `openRouteScope` asks it for a scope.
 * The tracker holds the scopes of the page and of the navigation under way, and `Preloads` those of preloads.
 * `DataSources` keeps the router's cache in step with them. `scoped` lends a match's scope to its components.
 */

const keptScopes = /* @__PURE__ */ new WeakMap<object, KeptScope>();

/** The route scope behind a `context.scope`. The root is none, nor is a scope that the app made itself. */
export function keptScopeOf(scope: unknown): KeptScope | undefined {
  return keptScopes.get(scope as object);
}

/** The matches that each navigation is working on, by its controller. */
const workingMatches = /* @__PURE__ */ new WeakMap<object, readonly Match[]>();

/** The `context.scope` of `match`. The router shows a pending match as a copy, which may be from before `beforeLoad`. */
export function scopeOfMatch(match: Match): unknown {
  const working = match.status === 'pending' ? workingMatches.get(match.abortController as object) : undefined;
  return (working?.find(({ id }) => id === match.id) ?? match).context?.scope;
}

/** The router calls a loader that it has queued even after an abort. If `kept` is outdated, that gets a disposed scope. */
function withdraw(kept: KeptScope, matches: readonly Match[]): void {
  if (!kept.isOutdated || !kept.owner || kept.ended) return;
  const scope = scopeOf(kept.owner).createScope();
  void scope.dispose();
  keptScopes.set(scope, kept);
  for (const { context = {} } of matches) if ('scope' in context) Object.assign(context, { scope });
}

type Key = CheckedOptions & { readonly under: Owner };

function requestFor({ routeId, context, preload }: BeforeLoadArgs, options: CheckedOptions): ScopeRequest<Key> {
  const under = ownerOf(context.scope);
  const values = options.values.map((each) =>
    each instanceof StoreValue ? new StoreValue(each.id, each.store, each.select) : each,
  );
  const key = { ...options, values, under };
  // A `select` is a new function in each call of `beforeLoad`, so what it picks is compared.
  const read = (each: Provided | StoreValue): Provided => (each instanceof StoreValue ? selectIn(under, each) : each);
  function isSameKey(other: Key): boolean {
    if (other.under !== under || other.name !== key.name || !sameList(other.modules, key.modules)) return false;
    if (!sameList(other.values.map(read), values.map(read), sameEntry)) return false;
    // It may read the URL, so the kept scope's copy of the entry follows the latest navigation's.
    if (!preload) other.values.forEach((each, at) => each instanceof StoreValue && Object.assign(each, values[at]));
    return true;
  }
  return { route: routeId, key, isSameKey, contents: () => key };
}

/** A `beforeLoad` that does not return its scope leaves the route with the one above. So does one that throws. */
function warnOfDroppedScopes(matches: readonly Match[], opened: ReadonlyMap<string, KeptScope>): void {
  for (const { routeId, status, error, context } of matches) {
    const hasReturned = status === 'success' || (error as { code?: unknown } | undefined)?.code === 'MISSING';
    const above = opened.get(routeId)?.owner?.parent;
    if (hasReturned && above && scopeOf(above) === context?.scope) {
      console.warn(
        `scopewell: The route "${routeId}" opens a scope, but its context lacks it. End beforeLoad with: return openRouteScope(ctx, …).`,
      );
    }
  }
}

/** Follows one router, and holds the scopes of its page, of its navigation and of its preloads. */
export class Tracker {
  readonly #router: AnyRouter;
  readonly #scopes: RouterScopes;
  readonly #sources: DataSources;
  readonly #preloads: Preloads;
  #page: Holder;
  /** The page before, until React has committed this one. */
  #lastPage: Holder | undefined;
  #navigation: Holder;
  /** The matches whose data was dropped for this navigation, and whether it is just starting again for that. */
  readonly #reloading = new Set<string>();
  #isRestarting = false;
  /** The scope that each route has opened in this navigation, and the navigation's controller. */
  readonly #opened = new Map<string, KeptScope>();
  #controller: AbortController | undefined;

  constructor(router: AnyRouter, root: Owner) {
    this.#router = router;
    this.#scopes = new RouterScopes(root, router.isServer ? undefined : (scope) => this.#replace(scope));
    this.#sources = new DataSources(router);
    this.#preloads = new Preloads(router, this.#scopes, this.#sources, () => [this.#page, this.#navigation]);
    this.#page = this.#holderOf([]);
    this.#navigation = this.#holderOf([]);
  }

  /** Holds the scopes that `matches` have, and those that their data, or that of `loading`, comes from. */
  #holderOf(matches: readonly Match[], loading: readonly Match[] = NONE): Holder {
    const holder = new Holder(this.#scopes, this.#preloads.sharers);
    const inContext = matches.map(({ context }) => keptScopeOf(context?.scope));
    const sources = this.#sources.scopesOf([...matches.filter(hasData), ...loading]);
    for (const scope of [...inContext, ...sources]) if (scope && !scope.isOutdated) holder.hold(scope);
    return holder;
  }

  /** The router has taken its data for `matches` by the time that it calls `beforeLoad`, so hold their scopes now. */
  startNavigation(matches: readonly Match[]): void {
    if (!this.#isRestarting) this.#reloading.clear();
    this.#opened.clear();
    this.#sources.startNavigation();
    this.#preloads.startNavigation(matches);
    const superseded = this.#navigation;
    // A superseded navigation may have put its layouts on screen, around a pending component.
    this.#navigation = this.#holderOf(this.#router.state.matches, matches);
    superseded.close();
  }

  land(): void {
    if (process.env.NODE_ENV !== 'production') warnOfDroppedScopes(this.#router.state.matches, this.#opened);
    this.#sources.land();
    this.releaseLastPage();
    const lastPage = (this.#lastPage = this.#page);
    const page = (this.#page = this.#holderOf(this.#router.state.matches));
    // Another value may mend an error, so a scope whose `beforeLoad` has thrown goes on following its store.
    for (const scope of this.#opened.values()) if (scope.followsStore) page.hold(scope);
    this.#opened.clear();
    // What a preload has lent is the page's now, and what was left must be new on a return.
    for (const scope of page.held) this.#preloads.drop(scope);
    for (const scope of lastPage.held) if (!page.has(scope)) this.#preloads.end(scope);
    this.#navigation.close();
  }

  releaseLastPage(): void {
    this.#lastPage?.close();
  }

  open(args: BeforeLoadArgs, options: CheckedOptions): ServiceScope {
    const { abortController, context, matches, preload, routeId } = args;
    // A `beforeLoad` that awaits something can get here after the router has moved on.
    abortController.signal.throwIfAborted();
    const holder = preload ? this.#preloads.holderFor(args) : this.#navigation;
    const kept = holder.open(keptScopeOf(context.scope), requestFor(args, options));
    if (!preload) {
      this.#opened.set(routeId, kept);
      this.#controller = abortController;
      if (kept.owner) passLiveValues(kept.owner.slots, options.values as Provided[]);
    }
    if (kept.failure) throw kept.failure.error;
    const scope = scopeOf(kept.owner as Owner);
    keptScopes.set(scope, kept);
    workingMatches.set(abortController, matches);

    const below = matches.slice(matches.findIndex((match) => match.routeId === routeId));
    if (kept.followsStore) abortController.signal.addEventListener('abort', () => withdraw(kept, below));
    const filling = below.filter((match) => optionsOf(this.#router, match.routeId).loader);
    const stale = filling
      .filter((match) => this.#sources.isForeign(kept, match) && (preload || !this.#reloading.has(match.id)))
      .map(({ id }) => id);
    if (preload && stale.length) {
      // It would overwrite data that another scope still counts on.
      holder.close();
      abortController.abort();
      throw abortController.signal.reason;
    }
    this.#sources.assign(kept, filling);
    if (stale.length) this.#restart(stale);
    // If several loaders fail, the router falls back on a layout's data from before.
    else for (const match of filling) if (match.invalid && this.#reloading.has(match.id)) delete match.loaderData;
    return scope;
  }

  /** A `fromStore` value of `scope` has changed, perhaps during a render. */
  #replace(scope: KeptScope): void {
    const isInUse = this.#page.has(scope) || this.#navigation.has(scope);
    const ids = this.#sources.idsOf(scope);
    this.#preloads.end(scope);
    if (!isInUse) return;
    // At once, or the navigation would go on to start loaders in it.
    this.#controller?.abort();
    inMicrotask(() => {
      this.#restart(ids);
      const page = this.#page;
      this.#page = this.#holderOf([]);
      for (const each of page.held) if (!each.isOutdated) this.#page.hold(each);
      page.close();
    });
  }

  /** The scope is new though the matches are not, as when a value comes from the context. Their loaders must run. */
  #restart(ids: readonly string[]): void {
    for (const id of ids) this.#reloading.add(id);
    this.#isRestarting = true;
    void this.#router.invalidate({ filter: ({ id }: Match) => ids.includes(id), forcePending: true });
    this.#isRestarting = false;
  }
}
