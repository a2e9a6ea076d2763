import type { ComponentType, FunctionComponent } from 'react';
import type { Params } from 'react-router';
import type { ServiceScope } from '../../core/internal.js';
import type { RouteScope } from '../types.js';

/** The part that is common to the arguments of loaders, actions and middleware, on the server and in the browser. */
export interface HandlerArgs {
  readonly request: Request;
  readonly params: Params;
  readonly context: object;
}

/** Fits a route module's `middleware` and its `clientMiddleware`. */
export type ScopeMiddleware<Args = HandlerArgs> = <Result>(args: Args, next: () => Promise<Result>) => Promise<Result>;

/** What `defineRouteScope` takes. */
export interface RouteScopeOptions<Data = never> extends RouteScope<Data> {}

/** What `defineRootScope` gives. */
export interface RootScopeDefinition {
  /** Put it in the route module's `clientMiddleware`. */
  readonly clientMiddleware: ScopeMiddleware;
  /** The scope, for a loader, an action or a later middleware. Pass it that function's own first argument. */
  readonly of: (args: HandlerArgs) => ServiceScope;
  /** Makes a component that shows `Component` in this scope. */
  readonly wrap: <Props extends object>(Component: ComponentType<Props>) => FunctionComponent<Props>;
}

/** What `defineRouteScope` gives. */
export interface RouteScopeDefinition extends RootScopeDefinition {
  /** Put it in the route module's `middleware`, if a server loader or action uses the scope. */
  readonly middleware: ScopeMiddleware;
}

/** The exports of a route module that concern its scope. */
export interface RouteModule {
  readonly default?: unknown;
  readonly middleware?: unknown;
  readonly clientMiddleware?: unknown;
  /** Only data mode reads this. */
  readonly scope?: unknown;
}

/** By the id of their route. */
export type RouteModules = Readonly<Record<string, RouteModule | undefined>>;
