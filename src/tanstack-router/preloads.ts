import type { AnyRouter } from '@tanstack/react-router';
import { inBackground, NONE } from '../core/internal.js';
import { Holder, type Sharers } from '../routing/holder.js';
import type { KeptScope, RouterScopes } from '../routing/kept-scope.js';
import { hasData, optionsOf, type DataSources } from './data-sources.js';
import type { BeforeLoadArgs, Match } from './open-route-scope.js';

/** The router's own defaults. */
const STALE_TIME_MS = 30_000;
const GC_TIME_MS = 300_000;
/** A timer with a longer delay fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Until when the router would use the preloaded `match` without loading it again. */
function trustedUntil(router: AnyRouter, { routeId, invalid, updatedAt }: Match): number {
  const { shouldReload, preloadStaleTime, preloadGcTime } = optionsOf(router, routeId);
  // The router asks a `shouldReload` function only after `beforeLoad`, when the scope has been chosen.
  if (invalid || shouldReload) return 0;
  const staleTime = preloadStaleTime ?? router.options.defaultPreloadStaleTime ?? STALE_TIME_MS;
  const gcTime = preloadGcTime ?? router.options.defaultPreloadGcTime ?? GC_TIME_MS;
  return updatedAt + (shouldReload === false ? gcTime : Math.min(staleTime, gcTime));
}

/** The hold of finished preloads on one scope. */
class Unused extends Holder {
  /** The ids of the matches that they loaded in it. */
  readonly ids = new Set<string>();
  until = Infinity;
  timer: ReturnType<typeof setTimeout> | undefined;
}

/** Holds the scopes of preloads, until they are used or the router would load any of their data again. */
export class Preloads {
  readonly #router: AnyRouter;
  readonly #scopes: RouterScopes;
  readonly #sources: DataSources;
  /** The holders of the page and of the navigation. */
  readonly #users: () => Holder[];
  readonly #running = new Map<AbortController, Holder>();
  readonly #unused = new Map<KeptScope, Unused>();
  readonly sharers: Sharers = () => [...this.#users(), ...this.#running.values(), ...this.#unused.values()];

  constructor(router: AnyRouter, scopes: RouterScopes, sources: DataSources, users: () => Holder[]) {
    this.#router = router;
    this.#scopes = scopes;
    this.#sources = sources;
    this.#users = users;
  }

  /** The holder of the preload that `beforeLoad` was called for. */
  holderFor({ abortController, matches, location }: BeforeLoadArgs): Holder {
    const { signal } = abortController;
    const known = this.#running.get(abortController);
    if (known) return known;
    // A timer can be late, as in a tab that has slept.
    for (const [scope, { until }] of this.#unused) if (Date.now() >= until) this.#expire(scope);
    for (const scope of this.#sources.scopesOf(matches)) if (!this.#isTrusted(scope)) this.#expire(scope);
    // Clearing an expired scope's data has cancelled this preload, which had taken it.
    if (signal.aborted) void this.#router.preloadRoute({ to: '.', href: location.href });
    signal.throwIfAborted();

    const holder = new Holder(this.#scopes, this.sharers);
    this.#running.set(abortController, holder);
    // The router aborts every preload when it is over, however it went.
    signal.addEventListener('abort', () => {
      this.#running.delete(abortController);
      const wasCutShort = matches.some(({ isFetching }) => isFetching);
      for (const [index, { routeId, status, invalid }] of matches.entries()) {
        if (wasCutShort || status !== 'success' || invalid) break;
        for (const scope of holder.held) if (scope.route === routeId) this.#keep(scope, matches.slice(index));
      }
      holder.close();
    });
    return holder;
  }

  /** The router is about to take its data for `matches`. It does so after each `invalidate()`, too. */
  startNavigation(matches: readonly Match[]): void {
    const isInvalidated = matches.some(({ invalid }) => invalid);
    for (const scope of [...this.#unused.keys(), ...this.#sources.scopesOf(matches)]) {
      // With no loader, a scope has no data for the router to mark.
      if (!this.#isTrusted(scope) || (isInvalidated && this.#unused.get(scope)?.ids.size === 0)) this.#expire(scope);
    }
  }

  /** Ends every preload that has `scope`, finished or not. */
  end(scope: KeptScope): void {
    for (const [controller, holder] of this.#running) {
      if (!holder.has(scope)) continue;
      holder.close();
      controller.abort();
    }
    for (const [each, holder] of this.#unused) if (holder.has(scope)) this.drop(each);
  }

  /** Lets go of `scope`, if a finished preload has kept it. */
  drop(scope: KeptScope): void {
    const holder = this.#unused.get(scope);
    this.#unused.delete(scope);
    clearTimeout(holder?.timer);
    holder?.close();
  }

  #expire(scope: KeptScope): void {
    if (this.#users().some((holder) => holder.has(scope))) this.drop(scope);
    else this.end(scope);
  }

  #isTrusted(scope: KeptScope): boolean {
    const { ids = NONE, until = Infinity } = this.#unused.get(scope) ?? {};
    const cached = this.#sources.cachedFrom(scope);
    const isWhole = [...ids].every((id) => cached.some((match) => match.id === id));
    return isWhole && Date.now() < Math.min(until, ...cached.map((match) => trustedUntil(this.#router, match)));
  }

  /** Keeps `scope` for a click. `matches` are those of its route and below. */
  #keep(scope: KeptScope, matches: readonly Match[]): void {
    const holder = this.#unused.get(scope) ?? new Unused(this.#scopes);
    this.#unused.set(scope, holder);
    holder.hold(scope);
    const loaded = matches.filter((match) => hasData(match) && optionsOf(this.#router, match.routeId).loader);
    for (const { id } of loaded) holder.ids.add(id);
    const times = (loaded.length ? loaded : matches.slice(0, 1)).map((match) => trustedUntil(this.#router, match));
    holder.until = Math.min(holder.until, ...times);
    clearTimeout(holder.timer);
    holder.timer = inBackground(
      () => this.#expire(scope),
      Math.min(Math.max(holder.until - Date.now(), 0), LONGEST_TIMER_MS),
    );
  }
}
