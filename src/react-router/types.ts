import type { ReactNode } from 'react';
import type {
  ActionFunctionArgs,
  IndexRouteObject,
  LoaderFunctionArgs,
  MiddlewareFunction,
  NonIndexRouteObject,
  Params,
  PatchRoutesOnNavigationFunctionArgs,
} from 'react-router';
import type { AnyModule, ScopeSource, ServiceScope, ValueEntry } from '../core/internal.js';
import type { StoreEntry } from '../routing/from-store.js';
import type { ParamEntry } from './from-param.js';

/** A route's `scope`: what the scope that its loader, action, component and error boundary share is made of. */
export interface RouteScope<Data = never> {
  /** For `.scoped(name)` bindings, errors and the devtools. */
  readonly name?: string | undefined;
  readonly modules?: readonly AnyModule[] | undefined;
  /** Entries from `fromParam`, `fromStore` and `provide`. */
  readonly values?: readonly (ValueEntry | ParamEntry | StoreEntry)[] | undefined;
  /**
   * Makes values from the route's loader data, which stand in for the build of their ids in this scope. It is
   * called once for each scope, so a revalidation keeps the state of its services.
   */
  readonly initial?: ((data: Data) => readonly ValueEntry[]) | undefined;
  /** The scopes inside the page, as descriptions or from `defineScope`. Only `verifyRoutes` reads this. */
  readonly children?: readonly ScopeSource[] | undefined;
}

interface WithScope {
  /** The route's scope; if it has none, that of the nearest route above it, or the root. */
  readonly scope: ServiceScope;
}

/**
 * What a loader gets.
 *
 * @example
 * export const loader = ({ scope }: ScopedLoaderArgs) => scope.get(OrderViewModel).load();
 */
export interface ScopedLoaderArgs extends LoaderFunctionArgs, WithScope {}

/** What an action gets. */
export interface ScopedActionArgs extends ActionFunctionArgs, WithScope {}

/** A route's middleware, with `scope` among its arguments. */
export type ScopedMiddleware = (
  args: Parameters<MiddlewareFunction>[0] & WithScope,
  next: Parameters<MiddlewareFunction>[1],
) => unknown;

interface ScopedProperties {
  scope?: RouteScope;
  loader?: (((args: ScopedLoaderArgs, handlerContext?: unknown) => unknown) & { hydrate?: boolean }) | boolean;
  action?: ((args: ScopedActionArgs, handlerContext?: unknown) => unknown) | boolean;
  middleware?: ScopedMiddleware[];
}

type Scoped<Route> = Omit<Route, keyof ScopedProperties | 'lazy' | 'children'> & ScopedProperties;

/** The properties that `lazy` may supply. */
export type LazyProperties = Omit<Scoped<NonIndexRouteObject>, 'caseSensitive' | 'path' | 'id' | 'index'>;

export type LazyObject = { [Key in keyof LazyProperties]?: () => Promise<LazyProperties[Key] | null | undefined> };

/**
 * A React Router route object that may have a `scope`, and whose loader, action and middleware get one.
 *
 * @example
 * const routes = [
 *   { path: 'orders/:id', scope: { modules: [order], values: [fromParam(OrderId, 'id')] }, Component: OrderPage },
 * ] satisfies ScopedRouteObject[];
 */
export type ScopedRouteObject = { lazy?: LazyObject | (() => Promise<Omit<LazyProperties, 'middleware'>>) } & (
  | (Scoped<IndexRouteObject> & { children?: undefined })
  | (Scoped<NonIndexRouteObject> & { children?: readonly ScopedRouteObject[] })
);

export type PatchRoutes = (routeId: string | null, children: readonly ScopedRouteObject[]) => void;

/** A router's own options. `patchRoutesOnNavigation` may add routes that have scopes. */
export type ScopedRouterOptions<Options> = Omit<Options, 'patchRoutesOnNavigation'> & {
  patchRoutesOnNavigation?: (
    args: Omit<PatchRoutesOnNavigationFunctionArgs, 'patch'> & { patch: PatchRoutes },
  ) => void | Promise<void>;
};

/** What the routes' elements ask React Router. */
export interface RouterHooks {
  /** The parameters of the state that this render shows, which `router.state` may be ahead of. */
  readonly usePageParams: () => Params | undefined;
  /** The parameters of this element. In an outlet that a layout has kept, they stay the same object. */
  readonly useRouteParams: () => Params;
  /** What the router renders for a route with no element. */
  readonly useChildRoute: () => ReactNode;
}
