import { checkList, checkModule, invalid, isPlainObject, NONE, Provided, wrongArgument } from '../core/internal.js';
import { Param } from './from-param.js';
import type { LazyProperties, RouteScope, ScopedRouteObject } from './types.js';

/** Boxed, because anything can be thrown. */
export interface Failure {
  readonly error: unknown;
}

const SCOPE_KEYS = ['name', 'modules', 'values', 'children'];

function checkScope(scope: unknown, label: string): asserts scope is RouteScope {
  const where = `The scope of ${label}`;
  if (!isPlainObject(scope)) throw wrongArgument(where, '{ name, modules, values }', scope);
  const stray = Object.keys(scope).find((key) => !SCOPE_KEYS.includes(key));
  if (stray) throw invalid(`${where} has an unknown option "${stray}". It takes ${SCOPE_KEYS.join(', ')}.`);
  const { name = '', modules = NONE, values = NONE, children = NONE } = scope;
  if (typeof name !== 'string') throw wrongArgument(where, 'a string as its name', name);
  checkList(modules, `scope.modules of ${label}`);
  checkList(values, `scope.values of ${label}`);
  checkList(children, `scope.children of ${label}`);
  for (const module of modules) checkModule(module, where);
  for (const value of values) {
    if (!(value instanceof Param || value instanceof Provided))
      throw wrongArgument(where, 'values from fromParam() or provide()', value);
  }
}

function paramNames({ path = '' }: ScopedRouteObject): string[] {
  return path.match(/(?<=:)[\w-]+|\*(?=\??$)/g) ?? [];
}

function paramNamesFrom(route: ScopedRouteObject): string[] {
  return [...paramNames(route), ...(route.children ?? NONE).flatMap(paramNamesFrom)];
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
  #loading: Promise<LazyProperties> | undefined;

  constructor(route: ScopedRouteObject, parent: () => RouteNode | undefined) {
    if (typeof route !== 'object' || !route) throw wrongArgument('A list of routes', 'route objects', route);
    this.route = route;
    this.#parent = parent;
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

  get params(): Param[] {
    return this.scope?.values?.filter((value) => value instanceof Param) ?? [];
  }

  /** Throws unless a path above, at or below this route has the parameter. */
  checkParam({ name }: Param): void {
    const known = new Set([...this.lineage().flatMap(({ route }) => paramNames(route)), ...paramNamesFrom(this.route)]);
    if (known.has(name)) return;
    const fix = known.size ? `Use one of: ${[...known].join(', ')}.` : `Add ":${name}" to its path.`;
    throw invalid(`fromParam() asks for "${name}", but ${this.label} has no such parameter. ${fix}`);
  }

  #decide(scope: unknown): void {
    if (scope !== undefined) checkScope(scope, this.label);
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
