'use client';

export { fromStore, type StoreEntry } from '../routing/from-store.js';
export { connectScopes } from './connect.js';
export { openRouteScope, type RouteScopeOptions } from './open-route-scope.js';
export { scoped } from './scoped.js';
export { verifyRoutes } from './verify-routes.js';
