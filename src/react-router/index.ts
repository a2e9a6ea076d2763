'use client';

export { createScopedRouter, createStaticRoutes } from './create-router.js';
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
