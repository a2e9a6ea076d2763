import {
  matchRoutes,
  type DataRouter,
  type DataStrategyResult,
  type LoaderFunctionArgs,
  type RouterState,
} from 'react-router';
import type { Owner } from '../../core/internal.js';
import { withScope } from '../handlers.js';
import type { RouteNode } from '../route-node.js';
import { subscribeUnnoticed } from '../subscribe.js';
import { Tracker } from '../tracker.js';
import { offerToHandlers } from './handler-scopes.js';
import { RouteTable } from './route-table.js';
import type { HandlerArgs } from './types.js';

/** What `next()` gives client middleware: the outcome of each handler that ran, by the id of its route. */
type Results = Partial<Record<string, DataStrategyResult>>;

/** Puts the data adapter's `Tracker` on the router that the framework has made. */
export class BrowserRouter {
  readonly router: DataRouter;
  readonly tracker: Tracker;
  readonly routes: RouteTable;

  constructor(root: Owner, router: DataRouter) {
    this.router = router;
    this.tracker = new Tracker(root, true);
    this.routes = new RouteTable(this.tracker, router);
    this.#follow(router.state, () => this.tracker.start(router));
    subscribeUnnoticed(router, (state) => this.#follow(state, () => this.tracker.update(state)));
  }

  /** The root route's middleware: holds the scopes of all the matched routes while `next` runs their handlers. */
  async run<Result>(args: HandlerArgs, next: () => Promise<Result>): Promise<Result> {
    const { request, params } = args;
    const { router, tracker } = this;
    const nodes = this.routes.adopt(matchRoutes(router.routes, new URL(request.url).pathname, router.basename) ?? []);
    let results: Results = {};
    await withScope(tracker, nodes.at(-1) as RouteNode, args as LoaderFunctionArgs, async (_, { holder, loaded }) => {
      const scopes = new Map(nodes.map((node) => [node, holder.openNested(node.requests(params))]));
      const routes = new Map([...scopes].flatMap(([{ scope }, kept]) => (scope && kept ? [[scope, kept]] : [])));
      offerToHandlers(request, { root: tracker.scopes.root, routes });

      results = (await next()) as Results;
      for (const [node, kept] of scopes) {
        if (request.method === 'GET' && results[node.route.id as string]?.type === 'data') loaded.set(node, kept);
      }
      // A fetcher runs one handler. If that gave a response, its scope is held until the body has been read.
      return Object.values(results)[0]?.result;
    });
    return results as Result;
  }

  #follow(state: RouterState, track: () => void): void {
    this.routes.adopt(state.navigation.matches ?? []);
    this.routes.adopt(state.matches);
    track();
  }
}
