import type { ActionFunction, DataRouteObject, DataRouter } from 'react-router';
import { reloadForNewScope } from '../handlers.js';
import { NODE } from '../nodes.js';
import { RouteNode } from '../route-node.js';
import type { Tracker } from '../tracker.js';
import type { ScopedRouteObject } from '../types.js';
import { scopeIn } from './declarations.js';
import { whileHolding } from './handler-scopes.js';
import { isSameScope, reloadsForEdit } from './hot-update.js';

/** Middleware cannot do this: its `next()` returns as soon as a submission is overtaken, while the action goes on. */
function holdDuringAction(route: DataRouteObject): void {
  let { action } = route;
  const holding: ActionFunction = (args, context) =>
    whileHolding(args.request, () => (action as ActionFunction)(args, context));
  // An accessor, because a lazy route is given its action later.
  Object.defineProperty(route, 'action', {
    enumerable: true,
    configurable: true,
    get: () => (typeof action === 'function' ? holding : action),
    set(value: typeof action) {
      if (value !== holding) action = value;
    },
  });
}

/** Gives the routes that the framework has made what `createScopedRouter` gives to those that it is handed. */
export class RouteTable {
  readonly #tracker: Tracker;
  readonly #router: DataRouter;
  /** By id, so that a scope outlasts a hot update, which replaces every route object. */
  readonly #nodes = new Map<string, RouteNode>();
  readonly #holding = new WeakSet<DataRouteObject>();
  readonly #guarded = new WeakSet<DataRouteObject>();

  constructor(tracker: Tracker, router: DataRouter) {
    this.#tracker = tracker;
    this.#router = router;
  }

  get(id: string): RouteNode | undefined {
    return this.#nodes.get(id);
  }

  /** Brings matched routes up to date, outermost first, and gives their nodes. */
  adopt(matches: readonly { readonly route: DataRouteObject }[]): RouteNode[] {
    const nodes: RouteNode[] = [];
    for (const { route: matched } of matches) {
      // During a hot update only the manifest has the new routes.
      const route = this.#router.manifest[matched.id] ?? matched;
      const node = this.#nodeFor(route, nodes);
      for (const each of [matched, route]) Object.assign(each, { [NODE]: node });
      if (!this.#holding.has(route)) holdDuringAction(route);
      this.#holding.add(route);
      // The router ignores a lazy property that is already set.
      if (!route.lazy && !this.#guarded.has(route)) {
        this.#guarded.add(route);
        route.shouldRevalidate = reloadForNewScope(this.#tracker, node, route.shouldRevalidate);
      }
      nodes.push(node);
    }
    return nodes;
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
