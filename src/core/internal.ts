// All that the React layer, the routers, testing and the tools may import from the core.

export { optional, qualified } from './dependencies/basic.js';
export { sameDependency } from './dependencies/descriptor.js';
export { factory, planFresh, type ArgumentIds, type ArgumentsOf, type Factory } from './dependencies/factory.js';
export { type AnyDependency, type Resolved } from './dependencies/types.js';
export { describe } from './describe.js';
export { isPlainObject, sameList, sameValue } from './equality.js';
export { invalid, ServiceError } from './errors.js';
export { type Binding, type Entry } from './graph/binding.js';
export { faultOf, labelOf, stepsOf, toError, type Fault, type Origin } from './graph/fault.js';
export { lookUp } from './graph/lookup.js';
export { planEntry } from './graph/plan-binding.js';
export { planRequest, siteOf, startPlanning, type Plan } from './graph/plan.js';
export { append, CONTAINER, FRAME, SCOPE, valueBinding, type Shape, type Tree } from './graph/shape.js';
export {
  checkFunction,
  checkId,
  checkList,
  checkName,
  checkOptions,
  isId,
  nameOf,
  StrategyId,
  token,
  wrongArgument,
  type AnyId,
  type Dependency,
  type Id,
} from './ids.js';
export { type Interop } from './interop.js';
export { checkModule } from './modules/module.js';
export { type AnyModule } from './modules/types.js';
export { warnOfUnknownOptions } from './options.js';
export { FAILED, isObject, LOADING, READY, speakFor, type Cell } from './runtime/cell.js';
export { RENDER } from './runtime/construct.js';
export { observing, type Observer } from './runtime/observer.js';
export { Owner } from './runtime/owner.js';
export { ignore, isPending, isThenable, type Box } from './runtime/pending.js';
export { errorFor, host, request } from './runtime/request.js';
export {
  addPassThrough,
  openChild,
  openRoot,
  ownerOf,
  scopeOf,
  type RootScopeOptions,
  type ScopeOptions,
  type ServiceScope,
} from './scope.js';
export { casesOf, type Cases, type Strategy } from './strategy.js';
export {
  checkValues,
  contentOf,
  idOf,
  NONE,
  provide,
  provideLive,
  Provided,
  sameEntry,
  sameValues,
  type Live,
  type LiveStore,
  type ValueEntry,
} from './values.js';
export { listenToVerify, type VerifiedWiring } from './verify/listeners.js';
export { SCOPE_TREE, shapesOf, type RootScopeTree, type ScopeSource, type ScopeTree } from './verify/tree.js';
export { verify, type Problem } from './verify/verify.js';
export { ViewModel } from './view-model.js';
export { stateReads, storesOfViews, withoutView } from './views.js';
