import type { Location, RouterState } from 'react-router';
import type { Owner } from '../core/internal.js';
import { nodeOf } from './nodes.js';
import { Trail } from './trail.js';

/** What a render sees of the router's state. React Router 8 leaves the errors out. */
export type RenderedState = Pick<RouterState, 'location' | 'matches'> & Partial<Pick<RouterState, 'errors'>>;

/** The trails of the navigations that may have opened scopes for a location. */
type NavigationsTo = (location: Location) => (Trail | undefined)[];

/** The scopes of one state of the router: those of its matches, down to the boundary that shows an error. */
export class Page extends Trail {
  declare matches: RouterState['matches'];
  declare errors: RenderedState['errors'];
  /** The committed components that show it. */
  viewers = 0;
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
  /** The newest page that React has started on and not committed. */
  #rendering: Page | undefined;
  /** Oldest first. */
  #all: Page[] = [];
  /** A hidden `<RouterProvider>` hears of no new pages, so none is kept for it. */
  #followers = 0;
  readonly #root: Owner;
  readonly #navigations: NavigationsTo;

  constructor(root: Owner, navigations: NavigationsTo) {
    this.#root = root;
    this.#navigations = navigations;
  }

  #open({ location, matches, errors }: RenderedState): Page {
    const page = new Page(this.#root, () => [...this.#navigations(location), this.current, this.shown]);
    Object.assign(page, { matches, errors });
    for (const { route, params } of matches) {
      const node = nodeOf(route);
      if (node) page.reach(node, params);
      if (errors?.[route.id] !== undefined) break;
    }
    return page;
  }

  /** The router is now at `state`, or has been disposed. */
  moveTo(state: RouterState | undefined): void {
    if (state && state.matches === this.current?.matches) {
      if (state.errors === this.current.errors) return;
      // A render can tell pages apart only by their matches, so a change of errors gets a list of its own.
      state.matches = [...state.matches];
    }
    this.current = state && this.#open(state);
    if (this.current) this.#all.push(this.current);
    else this.#rendering = undefined;
    this.#prune();
  }

  /** The page for a state that React is rendering. */
  render(state: RenderedState): Page {
    let page = this.#all.find(({ matches }) => matches === state.matches);
    // A server's router announces no states.
    if (!page) this.#all.unshift((page = this.#open(state)));
    if (!page.viewers && this.#indexOf(page) > this.#indexOf(this.#rendering)) {
      this.#rendering = page;
      queueMicrotask(() => this.#prune());
    }
    return page;
  }

  /** React has committed `page`. The function that this returns is for when it has let go. */
  show(page: Page): () => void {
    page.viewers++;
    this.shown = page;
    if (this.#indexOf(page) >= this.#indexOf(this.#rendering)) this.#rendering = undefined;
    // Disposers may set state, which an insertion effect may not; and StrictMode shows it again at once.
    return () =>
      queueMicrotask(() => {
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
    const reached = this.#followers && this.current ? this.#indexOf(this.#rendering ?? this.shown) : -1;
    const dropped = this.#all.filter(
      (page, index) =>
        !page.viewers && page !== this.current && page !== this.#rendering && (reached < 0 || index < reached),
    );
    this.#all = this.#all.filter((page) => !dropped.includes(page));
    for (const page of dropped) page.close();
  }
}
