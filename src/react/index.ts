// The React exports that `scopewell` and `scopewell/lean` have in common.

export type { ContainerProviderProps } from './container-provider.js';
export { defineScope, type ScopeDefinition } from './define-scope.js';
export { retryServices } from './failures.js';
export { useFactory, useInstance, useScope, useService, useStrategy } from './hooks.js';
export { Scope, type ScopeProps } from './scope.js';
export type { StateOf, Store } from './store-contract.js';
export { useStoreState, useViewModel } from './stores.js';
export { useView } from './use-view.js';
