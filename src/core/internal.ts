// All that the React layer, the routers, testing and the tools may import from the core.

export { append, NONE } from './collections.js';
export { optional, qualified } from './dependencies/basic.js';
export { factory, type ArgumentIds, type ArgumentsOf, type Factory } from './dependencies/factory.js';
export { type AnyDependency, type Resolved } from './dependencies/types.js';
export { describe } from './describe.js';
export { isObject, isPlainObject, sameList, sameMembers, shallowEqual } from './equality.js';
export { invalid, ServiceError, twoCopiesHint } from './errors.js';
export {
  checkFunction,
  checkId,
  checkList,
  checkName,
  checkOptions,
  isId,
  nameOf,
  StrategyId,
  wrongArgument,
  type AnyId,
  type Dependency,
  type Id,
  type Strategy,
} from './ids.js';
export { liveValueOf, type Live } from './live.js';
export { errorFor, faultOf, stepsOf, wordFault, type Fault, type Origin } from './lookup/fault.js';
export { lookUp } from './lookup/lookup.js';
export { askerIn, type Binding, type Entry } from './model/binding.js';
export { type Interop } from './model/interop.js';
export { checkModule } from './model/module.js';
export { CONTAINER, FRAME, idsOf, SCOPE, type Shape, type Tree } from './model/shape.js';
export { inMicrotask } from './microtask.js';
export { inBackground } from './timers.js';
export { warnOfUnknownOptions } from './options.js';
export { sameDependency } from './plan/descriptor.js';
export { planEntry, planFresh, planOrFail, planRequest } from './plan/planner.js';
export { laterOf } from './plan/preview.js';
export { casesOf, type Cases } from './plan/strategy.js';
export { isBuilding } from './run/active.js';
export { RENDER } from './run/attempt.js';
export { Cell, FAILED, LOADING, READY, withNeeds } from './run/cell.js';
export { hydration, type StoreWatcher } from './run/hydration.js';
export { observer, setObserver, type Observer } from './run/observer.js';
export { Owner } from './run/owner.js';
export { neverOwn } from './run/ownership.js';
export { ignore, isPending, isThenable, type Box } from './run/pending.js';
export { type Plan } from './run/plan.js';
export { host, request, type Sleeper } from './run/request.js';
export { type AnyModule } from './scope/module-types.js';
export { addPassThrough, openChild, openRoot, ownerOf, seed } from './scope/open.js';
export { type RootScopeOptions, type ScopeOptions, type ServiceScope } from './scope/scope-types.js';
export { scopeOf } from './scope/scope.js';
export {
  checkValues,
  contentOf,
  idOf,
  passLiveValues,
  provide,
  provideLive,
  Provided,
  sameEntry,
  sameValues,
  token,
  type ValueEntry,
} from './values.js';
export { SCOPE_TREE, shapesOf, treeOf, type RootScopeTree, type ScopeSource, type ScopeTree } from './verify/tree.js';
export { type Problem } from './verify/verify.js';
export { ViewModel } from './view-model.js';
export { markView, stateEvents, withoutView } from './views.js';
