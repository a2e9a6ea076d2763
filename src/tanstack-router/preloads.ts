import { inBackground } from '../core/internal.js';
import type { AnyRouter } from '@tanstack/react-router';
import { Holder, type Sharers } from '../routing/holder.js';
import type { KeptScope, RouterScopes } from '../routing/kept-scope.js';
import type { BeforeLoadArgs } from './open-route-scope.js';

/** The router's own default for `preloadGcTime`. */
const DEFAULT_GC_TIME_MS = 300_000;
/** A timer with a longer delay fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A finished preload's hold on one scope. */
class Unused extends Holder {
  timer: ReturnType<typeof setTimeout> | undefined;
}

/** Holds the scopes of preloads: while they run, and then until they are used or expire. */
export class Preloads {
  readonly #router: AnyRouter;
  readonly #scopes: RouterScopes;
  readonly #sharers: Sharers;
  readonly #isOnPage: (scope: KeptScope) => boolean;
  readonly #running = new Map<AbortController, Holder>();
  readonly #unused = new Map<KeptScope, Unused>();

  constructor(router: AnyRouter, scopes: RouterScopes, sharers: Sharers, isOnPage: (scope: KeptScope) => boolean) {
    this.#router = router;
    this.#scopes = scopes;
    this.#sharers = sharers;
    this.#isOnPage = isOnPage;
  }

  get holders(): Holder[] {
    return [...this.#running.values(), ...this.#unused.values()];
  }

  /** The holder of the preload that `beforeLoad` was called for. */
  holderFor({ abortController, matches }: BeforeLoadArgs): Holder {
    const known = this.#running.get(abortController);
    if (known) return known;
    const holder = new Holder(this.#scopes, this.#sharers);
    this.#running.set(abortController, holder);
    // The router aborts every preload when it is over, however it went.
    abortController.signal.addEventListener('abort', () => {
      this.#running.delete(abortController);
      const unloaded = matches.findIndex(({ status, invalid }) => status !== 'success' || invalid);
      const loaded = matches.slice(0, unloaded < 0 ? undefined : unloaded);
      for (const scope of holder.held) {
        const isLoaded = loaded.some(({ routeId }) => routeId === scope.route);
        if (isLoaded && !this.#isOnPage(scope)) this.#keep(scope);
      }
      holder.close();
    });
    return holder;
  }

  /** A navigation has landed. What it used is the page's now, and what it `left` must be new on a return. */
  land(left: readonly KeptScope[]): void {
    const hasLeft = (holder: Holder): boolean => left.some((scope) => holder.has(scope));
    for (const [controller, holder] of this.#running) {
      if (!hasLeft(holder)) continue;
      holder.close();
      controller.abort();
    }
    for (const [scope, holder] of this.#unused) if (this.#isOnPage(scope) || hasLeft(holder)) this.#drop(scope);
  }

  #keep(scope: KeptScope): void {
    const { options, routesById } = this.#router;
    const route = (routesById as Record<string, { options: { preloadGcTime?: number } }>)[scope.route as string];
    const time = route?.options.preloadGcTime ?? options.defaultPreloadGcTime ?? DEFAULT_GC_TIME_MS;
    const holder = new Unused(this.#scopes);
    holder.hold(scope);
    this.#drop(scope);
    this.#unused.set(scope, holder);
    holder.timer = inBackground(() => this.#drop(scope), Math.min(time, LONGEST_TIMER_MS));
  }

  #drop(scope: KeptScope): void {
    const holder = this.#unused.get(scope);
    this.#unused.delete(scope);
    clearTimeout(holder?.timer);
    holder?.close();
  }
}
