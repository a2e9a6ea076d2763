// The React exports that `scopewell` and `scopewell/lean` have in common.

export type { ContainerProviderProps } from './components/container-provider.js';
export { defineScope, type ScopeDefinition } from './components/define-scope.js';
export { retryServices } from './parking/retry-services.js';
export { useFactory, useInstance, useScope, useService, useStrategy } from './hooks/hooks.js';
export { Scope, type ScopeProps } from './components/scope.js';
export type { StateOf, Store } from '../stores/store-contract.js';
export { useStoreState, useViewModel } from './stores/stores.js';
export { useView } from './stores/use-view.js';
