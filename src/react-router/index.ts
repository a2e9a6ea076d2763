'use client';

export { fromStore, type StoreEntry } from '../routing/from-store.js';
export { createScopedRouter, createStaticRoutes } from './create-router.js';
export { defineRootScope, defineRouteScope } from './framework/define-scopes.js';
export { requestScope } from './framework/server-request.js';
export type { RootScopeDefinition, RouteScopeDefinition, RouteScopeOptions } from './framework/types.js';
export { verifyRouteModules } from './framework/verify-route-modules.js';
export { fromParam, type ParamEntry } from './from-param.js';
export type {
  RouteScope,
  ScopedActionArgs,
  ScopedLoaderArgs,
  ScopedMiddleware,
  ScopedRouteObject,
  ScopedRouterOptions,
} from './types.js';
export { verifyRoutes } from './verify-routes.js';
