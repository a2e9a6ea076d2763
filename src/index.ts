'use client';

export * from './core/index.js';
export { ContainerProvider, type ContainerProviderProps } from './react/container-provider.js';
export { retryServices } from './react/failures.js';
export { useFactory, useInstance, useScope, useService, useStrategy } from './react/hooks.js';
export { Scope, type ScopeProps } from './react/scope.js';
export { useStoreState, useViewModel, type StateOf, type Store } from './react/stores.js';
