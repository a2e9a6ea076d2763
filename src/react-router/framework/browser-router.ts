import { createElement, type ReactNode } from 'react';
import type { ActionFunction, DataRouteObject, DataRouter, LoaderFunctionArgs } from 'react-router';
import type { Owner } from '../../core/internal.js';
import { wrapProperty } from '../../routing/wrap-property.js';
import { ScopedRoute } from '../elements.js';
import { reloadForNewScope, withMatches, type Results } from '../handlers.js';
import { NODE } from '../nodes.js';
import { RouteNode } from '../route-node.js';
import { Tracker } from '../tracker.js';
import type { ScopedRouteObject } from '../types.js';
import { notOpenIn, scopeIn } from './declarations.js';
import { offerToHandlers, openFor, whileHolding } from './handler-scopes.js';
import { isSameScope, reloadsForEdit } from './hot-update.js';
import type { Place, Side } from './render.js';
import type { HandlerArgs } from './types.js';

type Around = (request: Request, call: () => unknown) => unknown;

/** Puts `around` around a route's loader or action. */
function surround(route: DataRouteObject, key: 'loader' | 'action', around: Around): void {
  wrapProperty(route, key, (handler) => {
    if (typeof handler !== 'function') return handler;
    const surrounded: ActionFunction = (args, context) => around(args.request, () => handler(args, context));
    // For `loader.hydrate`.
    return Object.assign(surrounded, handler);
  });
}

/** Gives the router that the framework has made what `createScopedRouter` gives to its own. */
export class BrowserRouter implements Side {
  readonly root: Owner;
  readonly router: DataRouter;
  readonly tracker: Tracker;
  /** By id, so that a scope outlasts a hot update, which replaces every route object. */
  readonly #nodes = new Map<string, RouteNode>();
  readonly #guarded = new WeakSet<DataRouteObject>();

  constructor(root: Owner, router: DataRouter) {
    this.root = root;
    this.router = router;
    this.tracker = new Tracker(root, true);
    this.tracker.start(router, ({ navigation, matches }) => {
      this.#adopt(navigation.matches ?? []);
      this.#adopt(matches);
    });
  }

  /** The root route's middleware: holds the scopes of all the matched routes while `next` runs their handlers. */
  run<Result>(args: HandlerArgs, next: () => Promise<Result>): Promise<Result> {
    const matches = this.tracker.matchesAt(args.request.url);
    this.#adopt(matches);
    return withMatches(this.tracker, matches, args as LoaderFunctionArgs, (scopes) => {
      const routes = new Map([...scopes].flatMap(([{ scope }, kept]) => (scope && kept ? [[scope, kept]] : [])));
      offerToHandlers(args.request, { root: this.root, routes });
      return next() as Promise<Results>;
    }) as Promise<Result>;
  }

  lend({ declared, routeId, standsIn }: Place, children: ReactNode): ReactNode {
    const node = this.#nodes.get(routeId);
    if (node && (standsIn || node.lineage().some(({ scope }) => isSameScope(scope, declared)))) {
      return createElement(ScopedRoute, { tracker: this.tracker, node, standsIn }, children);
    }
    if (reloadsForEdit()) return null;
    throw notOpenIn(routeId, declared);
  }

  /** Brings matched routes up to date, outermost first. */
  #adopt(matches: readonly { readonly route: DataRouteObject }[]): void {
    let parent: RouteNode | undefined;
    for (const { route: matched } of matches) {
      // During a hot update only the manifest has the new routes.
      const route = this.router.manifest[matched.id] ?? matched;
      const node = this.#nodeFor(route, parent);
      for (const each of [matched, route]) Object.assign(each, { [NODE]: node });
      surround(route, 'loader', (request, call) => {
        const declared = node.scopedLineage().at(-1)?.scope;
        return this.tracker.seeds.load(node, declared && openFor(request)?.get(declared), request, call);
      });
      // Middleware cannot hold the scopes: its `next()` returns once a submission is overtaken, while the action goes on.
      surround(route, 'action', whileHolding);
      // The router ignores a lazy property that is already set.
      if (!route.lazy && !this.#guarded.has(route)) {
        this.#guarded.add(route);
        route.shouldRevalidate = reloadForNewScope(this.tracker, node, route.shouldRevalidate);
      }
      parent = node;
    }
  }

  #nodeFor({ id, path, index, lazy, middleware }: DataRouteObject, parent: RouteNode | undefined): RouteNode {
    const above = parent?.lineage().map((each) => each.scope) ?? [];
    const scope = scopeIn(middleware, above, id);
    const node =
      this.#nodes.get(id) ?? new RouteNode({ id, path, index } as ScopedRouteObject, () => parent, this.tracker);
    this.#nodes.set(id, node);
    if (node.scope && !isSameScope(node.scope, scope)) reloadsForEdit();
    return Object.assign(node, { scope, undecided: typeof lazy === 'object' && !!lazy.middleware });
  }
}
