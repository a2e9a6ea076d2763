import type { Params, RouterState } from 'react-router';
import { inMicrotask } from '../core/internal.js';
import { Holder } from '../routing/holder.js';
import type { KeptScope, ScopeRequest } from '../routing/kept-scope.js';
import { nodeOf, requestsOf } from './nodes.js';
import type { RouteNode } from './route-node.js';
import type { Tracker } from './tracker.js';

/** The scopes of one state of the router: those of its matches, down to the boundary that shows an error. */
export class Page extends Holder {
  /** The router makes this object each time that it matches a URL, so it tells a render which page it is on. */
  params: Params | undefined;
  /** The committed components that show it. */
  viewers = 0;
  /** The route at which it stops, because the router would show it with data that is not its scope's. */
  unloaded: RouteNode | undefined;

  /** Whether `node` has to wait for the next page. */
  withholds(node: RouteNode): boolean {
    const outdated = [...this.held].filter((scope) => scope.isOutdated).map((scope) => scope.route);
    return node.lineage().some((each) => each === this.unloaded || outdated.includes(each));
  }
}

/**
 * React follows the router at a distance: a transition can take any time, and can commit after the router
 * has moved on again. So besides the router's own page, this keeps those that React shows or may yet show.
 */
export class Pages {
  /** Where the router is. */
  current: Page | undefined;
  /** What React committed last. */
  shown: Page | undefined;
  /** The state that `current` was made for. */
  #state: RouterState | undefined;
  /** The newest page that React has started on and not committed. */
  #rendering: Page | undefined;
  /** Oldest first. */
  #all: Page[] = [];
  /** A hidden `<RouterProvider>` hears of no new pages, so none is kept for it. */
  #followers = 0;
  readonly #tracker: Tracker;

  constructor(tracker: Tracker) {
    this.#tracker = tracker;
  }

  #open({ location, matches, errors, actionData }: RouterState): Page {
    const tracker = this.#tracker;
    const page = new Page(tracker.scopes, () => [...tracker.navigationsTo(location), this.current, this.shown]);
    page.params = matches[0]?.params;
    // A fetcher's revalidation clears the page's errors even if it loaded for another location.
    const formerErrors = matches === this.#state?.matches ? this.#state.errors : undefined;
    let hadFailed = false;
    for (const { route, params } of matches) {
      const node = nodeOf(route);
      const requests = node?.requests(params) ?? [];
      const hasError = errors?.[route.id] !== undefined;
      const sources = [node && tracker.loadedWith(node), (hasError || actionData?.[route.id]) && tracker.actedWith];
      const outdated = sources.flatMap((scope) => (scope ? scope.lineage() : [])).find((scope) => scope.isOutdated);
      // The route that follows the store waits: in framework mode, those below it need not be wrapped. So does a
      // boundary above it, which would show the failure of the last user's action.
      if (outdated)
        return Object.assign(page, { unloaded: node?.lineage().find((each) => each === outdated.route) ?? node });
      hadFailed ||= formerErrors?.[route.id] !== undefined;
      if (hadFailed && !hasError && route.loader && node && requests.length) {
        const scope = page.findNested(requests)[requests.length - 1];
        if (!scope || scope !== tracker.loadedWith(node)) return Object.assign(page, { unloaded: node });
      }
      page.openNested(requests);
      if (hasError) break;
    }
    // Another value may mend an error, so a scope below the boundary goes on following its store.
    for (const scope of page.findNested(requestsOf(matches))) if (scope.followsStore) page.hold(scope);
    return page;
  }

  /** The router is now at `state`, or has been disposed. */
  moveTo(state: RouterState | undefined): void {
    if (state && state.matches === this.#state?.matches && state.errors === this.#state.errors) return;
    this.current = state && this.#open(state);
    this.#state = state;
    if (this.current) this.#all.push(this.current);
    else this.#rendering = undefined;
    this.#prune();
  }

  /** The pages of one match of a URL, newest first. There are several if its errors have changed. */
  #pagesWith(params: Params | undefined): Page[] {
    return this.#all.filter((page) => page.params === params).reverse();
  }

  /** The page for the matches that React is rendering. */
  render(params: Params | undefined): Page {
    let [page] = this.#pagesWith(params);
    if (!page) {
      // A server's router announces no states, and one that nothing follows keeps no old ones.
      this.#all.unshift((page = new Page(this.#tracker.scopes, () => [this.current])));
      page.params = params;
    }
    if (!page.viewers && this.#indexOf(page) > this.#indexOf(this.#rendering)) {
      this.#rendering = page;
      inMicrotask(() => this.#prune());
    }
    return page;
  }

  /** The open scopes for `requests` that a render of `page` can count on. */
  find(page: Page, requests: readonly ScopeRequest[]): KeptScope[] {
    return new Holder(this.#tracker.scopes, () => [page, ...this.#pagesWith(page.params)]).findNested(requests);
  }

  /** React has committed `page`. The function that this returns is for when it has let go. */
  show(page: Page): () => void {
    page.viewers++;
    this.shown = page;
    if (this.#indexOf(page) >= this.#indexOf(this.#rendering)) this.#rendering = undefined;
    // Disposers may set state, which an insertion effect may not; and StrictMode shows it again at once.
    return () =>
      inMicrotask(() => {
        if (!--page.viewers && this.shown === page) this.shown = this.#rendering = undefined;
        this.#prune();
      });
  }

  /** An effect, for as long as React is told of new pages. */
  readonly follow = (): (() => void) => {
    this.#followers++;
    return () => {
      this.#followers--;
    };
  };

  #indexOf(page: Page | undefined): number {
    return page ? this.#all.indexOf(page) : -1;
  }

  #prune(): void {
    // A render cannot tell the pages of one match apart, so until it commits it may be on the oldest.
    const oldest = this.#rendering ? this.#pagesWith(this.#rendering.params).at(-1) : this.shown;
    const reached = this.#followers && this.current ? this.#indexOf(oldest) : -1;
    const dropped = this.#all.filter(
      (page, index) =>
        !page.viewers && page !== this.current && page !== this.#rendering && (reached < 0 || index < reached),
    );
    this.#all = this.#all.filter((page) => !dropped.includes(page));
    for (const page of dropped) page.close();
  }
}
