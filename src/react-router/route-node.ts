import type { Params, RouteObject } from 'react-router';
import { checkList, invalid, isPlainObject, NONE, wrongArgument } from '../core/internal.js';
import type { Failure, ScopeRequest } from '../routing/kept-scope.js';
import type { Param } from './from-param.js';
import { nodeOf } from './nodes.js';
import { checkRouteScope, requestFor } from './route-scope.js';
import type { Tracker } from './tracker.js';
import type { LazyProperties, RouteScope, ScopedRouteObject } from './types.js';

type AnyRoute = RouteObject | ScopedRouteObject;

function paramNames({ path = '' }: AnyRoute): string[] {
  return path.match(/(?<=:)[\w-]+|\*(?=\??$)/g) ?? [];
}

function withDescendants(route: AnyRoute): AnyRoute[] {
  return [route, ...(route.children ?? NONE).flatMap(withDescendants)];
}

/** One of the user's routes, with its scope once that is known. */
export class RouteNode {
  readonly route: ScopedRouteObject;
  scope: RouteScope | undefined;
  /** Why `lazy` could not supply the scope. */
  failure: Failure | undefined;
  /** True until `lazy` has said whether there is a scope. */
  undecided = false;
  /** A function, because a route can be patched in before its parent can be looked up. */
  readonly #parent: () => RouteNode | undefined;
  readonly #tracker: Tracker | undefined;
  #loading: Promise<LazyProperties> | undefined;

  constructor(route: ScopedRouteObject, parent: () => RouteNode | undefined, tracker?: Tracker) {
    if (typeof route !== 'object' || !route) throw wrongArgument('A list of routes', 'route objects', route);
    this.route = route;
    this.#parent = parent;
    this.#tracker = tracker;
    const { scope, lazy, children = NONE } = route;
    checkList(children, `children of ${this.label}`);
    if (lazy && typeof lazy !== 'function' && !isPlainObject(lazy)) {
      throw wrongArgument(`lazy of ${this.label}`, 'a function, or an object of functions', lazy);
    }
    if (scope !== undefined) this.#decide(scope);
    else this.undecided = typeof lazy === 'function' || !!lazy?.scope;
  }

  get label(): string {
    const { path, id, index } = this.route;
    return (path ?? id) === undefined ? `${index ? 'an index' : 'a pathless'} route` : `the route "${path ?? id}"`;
  }

  /** This route and those above it, outermost first. */
  lineage(): RouteNode[] {
    return [...(this.#parent()?.lineage() ?? NONE), this];
  }

  /** The part of its lineage that has a scope, should have had one, or may yet get one. */
  scopedLineage(): RouteNode[] {
    return this.lineage().filter((node) => node.mayHaveScope);
  }

  get mayHaveScope(): boolean {
    return !!(this.scope ?? this.failure ?? this.undecided);
  }

  /** Whether a loader at or below this route may fill its scope. */
  get mayLoad(): boolean {
    return this.#subtree().some(({ loader, lazy }) => loader ?? lazy);
  }

  #subtree(): AnyRoute[] {
    // The router's copy has the children that were patched in.
    const routes = Object.values(this.#tracker?.router?.manifest ?? {});
    return withDescendants(routes.find((route) => nodeOf(route) === this) ?? this.route);
  }

  /** Asks for the scopes from the outermost route down to this one, as far as they are known. */
  requests(params: Params): ScopeRequest[] {
    const nodes = this.scopedLineage();
    const undecided = nodes.findIndex((node) => node.undecided);
    return nodes.slice(0, undecided < 0 ? undefined : undecided).map((node) => node.#request(params));
  }

  #request(params: Params): ScopeRequest {
    const request = requestFor(this, this.scope ?? {}, params, (param) => this.checkParam(param));
    const { failure } = this;
    if (!failure) return request;
    return {
      ...request,
      contents() {
        throw failure.error;
      },
    };
  }

  /** Throws unless a path above, at or below this route has the parameter, or one that is yet to be found may. */
  checkParam({ name }: Param): void {
    if (this.#tracker?.discoversRoutes && !this.route.index) return;
    const known = new Set([...this.lineage().map(({ route }) => route), ...this.#subtree()].flatMap(paramNames));
    if (known.has(name)) return;
    const fix = known.size ? `Use one of: ${[...known].join(', ')}.` : `Add ":${name}" to its path.`;
    throw invalid(`fromParam() asks for "${name}", but ${this.label} has no such parameter. ${fix}`);
  }

  #decide(scope: unknown): void {
    if (scope !== undefined) checkRouteScope(scope, this.label);
    this.scope = scope;
  }

  /** Calls `lazy`, or in its object form `lazy.scope`, once for the router and for the loaders that wait. */
  load(): Promise<LazyProperties> {
    return (this.#loading ??= this.#load());
  }

  async #load(): Promise<LazyProperties> {
    const { lazy } = this.route;
    try {
      const loaded = typeof lazy === 'function' ? await lazy() : { scope: await lazy?.scope?.() };
      if (this.undecided) this.#decide(loaded?.scope ?? undefined);
      return loaded as LazyProperties;
    } catch (error) {
      if (this.undecided) this.failure = { error };
      throw error;
    } finally {
      this.undecided = false;
    }
  }
}
