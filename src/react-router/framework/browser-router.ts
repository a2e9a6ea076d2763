import type { DataRouter, LoaderFunctionArgs, RouterState } from 'react-router';
import type { Owner } from '../../core/internal.js';
import { withMatches, type Results } from '../handlers.js';
import { subscribeUnnoticed } from '../subscribe.js';
import { Tracker } from '../tracker.js';
import { checkVersion } from '../version.js';
import { offerToHandlers } from './handler-scopes.js';
import { RouteTable } from './route-table.js';
import type { HandlerArgs } from './types.js';

/** Puts the data adapter's `Tracker` on the router that the framework has made. */
export class BrowserRouter {
  readonly router: DataRouter;
  readonly tracker: Tracker;
  readonly routes: RouteTable;

  constructor(root: Owner, router: DataRouter) {
    checkVersion(router);
    this.router = router;
    this.tracker = new Tracker(root, true);
    this.routes = new RouteTable(this.tracker, router);
    this.#follow(router.state, () => this.tracker.start(router));
    subscribeUnnoticed(router, (state) => this.#follow(state, () => this.tracker.update(state)));
  }

  /** The root route's middleware: holds the scopes of all the matched routes while `next` runs their handlers. */
  run<Result>(args: HandlerArgs, next: () => Promise<Result>): Promise<Result> {
    const { tracker } = this;
    const matches = tracker.matchesAt(args.request.url);
    this.routes.adopt(matches);
    return withMatches(tracker, matches, args as LoaderFunctionArgs, (scopes) => {
      const routes = new Map([...scopes].flatMap(([{ scope }, kept]) => (scope && kept ? [[scope, kept]] : [])));
      offerToHandlers(args.request, { root: tracker.scopes.root, routes });
      return next() as Promise<Results>;
    }) as Promise<Result>;
  }

  #follow(state: RouterState, track: () => void): void {
    this.routes.adopt(state.navigation.matches ?? []);
    this.routes.adopt(state.matches);
    track();
  }
}
