import type { ActionFunction, DataRouteObject, DataRouter } from 'react-router';
import { reloadForNewScope } from '../handlers.js';
import { NODE } from '../nodes.js';
import { RouteNode } from '../route-node.js';
import type { Tracker } from '../tracker.js';
import type { ScopedRouteObject } from '../types.js';
import { scopeIn } from './declarations.js';
import { openFor, whileHolding } from './handler-scopes.js';
import { isSameScope, reloadsForEdit } from './hot-update.js';

type Around = (request: Request, call: () => unknown) => unknown;

/** Puts `around` around a route's loader or action. It is an accessor, because a lazy route is given these later. */
function surround(route: DataRouteObject, key: 'loader' | 'action', around: Around): void {
  let current: unknown;
  function set(handler: ActionFunction | boolean | undefined): void {
    if (typeof handler !== 'function' || handler === current) current = handler;
    else {
      const surrounded: ActionFunction = (args, context) => around(args.request, () => handler(args, context));
      // For `loader.hydrate`.
      current = Object.assign(surrounded, handler);
    }
  }
  set(route[key]);
  Object.defineProperty(route, key, { enumerable: true, configurable: true, get: () => current, set });
}

/** Gives the routes that the framework has made what `createScopedRouter` gives to those that it is handed. */
export class RouteTable {
  readonly #tracker: Tracker;
  readonly #router: DataRouter;
  /** By id, so that a scope outlasts a hot update, which replaces every route object. */
  readonly #nodes = new Map<string, RouteNode>();
  readonly #surrounded = new WeakSet<DataRouteObject>();
  readonly #guarded = new WeakSet<DataRouteObject>();

  constructor(tracker: Tracker, router: DataRouter) {
    this.#tracker = tracker;
    this.#router = router;
  }

  get(id: string): RouteNode | undefined {
    return this.#nodes.get(id);
  }

  /** Brings matched routes up to date, outermost first. */
  adopt(matches: readonly { readonly route: DataRouteObject }[]): void {
    const nodes: RouteNode[] = [];
    for (const { route: matched } of matches) {
      // During a hot update only the manifest has the new routes.
      const route = this.#router.manifest[matched.id] ?? matched;
      const node = this.#nodeFor(route, nodes);
      for (const each of [matched, route]) Object.assign(each, { [NODE]: node });
      if (!this.#surrounded.has(route)) {
        this.#surrounded.add(route);
        surround(route, 'loader', (request, call) => {
          const declared = node.scopedLineage().at(-1)?.scope;
          return this.#tracker.seeds.load(node, declared && openFor(request)?.get(declared), request, call);
        });
        // Middleware cannot hold the scopes: its `next()` returns once a submission is overtaken, while the action goes on.
        surround(route, 'action', whileHolding);
      }
      // The router ignores a lazy property that is already set.
      if (!route.lazy && !this.#guarded.has(route)) {
        this.#guarded.add(route);
        route.shouldRevalidate = reloadForNewScope(this.#tracker, node, route.shouldRevalidate);
      }
      nodes.push(node);
    }
  }

  #nodeFor({ id, path, index, lazy, middleware }: DataRouteObject, above: readonly RouteNode[]): RouteNode {
    const parentId = above.at(-1)?.route.id;
    const scope = scopeIn(
      middleware,
      above.map((node) => node.scope),
      id,
    );
    let node = this.#nodes.get(id);
    if (node?.scope && !isSameScope(node.scope, scope)) reloadsForEdit();
    if (!node) {
      const parent = (): RouteNode | undefined => (parentId === undefined ? undefined : this.#nodes.get(parentId));
      node = new RouteNode({ id, path, index } as ScopedRouteObject, parent, this.#tracker);
      this.#nodes.set(id, node);
    }
    return Object.assign(node, { scope, undecided: typeof lazy === 'object' && !!lazy.middleware });
  }
}
