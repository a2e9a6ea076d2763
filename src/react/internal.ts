// All that the routers, testing, the devtools and the inversify-react entry may import from the React layer.

export { ContainerProvider, useProvider, type ContainerProviderProps } from './components/container-provider.js';
export { retryServices } from './parking/retry-services.js';
export { Handle } from './handles/handle.js';
export { useService } from './hooks/hooks.js';
export { useCommitEffect } from './handles/mounting.js';
export { inReactRoot, type InReactRoot } from './components/in-react-root.js';
export {
  ScopeContext,
  useCaller,
  useHandle,
  useMountedEffect,
  useParent,
  useProviderCaller,
} from './handles/use-handle.js';
export { warnOfUnknownProps } from './development/warnings.js';
export { editedTrees } from './development/hot-reload.js';
