/// <reference types="node" />
// The core's exports that are the same with and without inversify.

export { abortSignal, all, constant, optional, qualified } from './dependencies/basic.js';
export { candidates, choose, chooser, type Candidate } from './dependencies/choice.js';
export { chooseBy } from './dependencies/choose-by.js';
export { consumerName } from './dependencies/consumer-name.js';
export { deferred } from './dependencies/deferred.js';
export { factory, type Factory, type Lease } from './dependencies/factory.js';
export type { AnyDependency, Builder, DependencyOf, Resolved } from './dependencies/types.js';
export { shallowEqual } from './equality.js';
export { ServiceError, type ServiceErrorCode } from './errors.js';
export { asToken, type Dependency, type Id, type Rule, type Strategy, type Token } from './ids.js';
export { intercept, type Call } from './intercept.js';
export type { Live } from './live.js';
export { strategy } from './plan/strategy.js';
export type { AnyModule, Binder, ConfigurableModule, Module } from './scope/module-types.js';
export type { RootScopeOptions, ScopeOptions, ServiceScope } from './scope/scope-types.js';
export { callback, provide, provideLive, token, type ValueEntry } from './values.js';
export type { RootScopeTree, ScopeTree } from './verify/tree.js';
export type { Problem } from './verify/verify.js';
export { ViewModel } from './view-model.js';
