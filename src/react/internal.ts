// All that the routers, testing, the devtools and the inversify-react entry may import from the React layer.

export { ContainerProvider, useProvider, type ContainerProviderProps } from './container-provider.js';
export { retryServices } from './failures.js';
export { Handle } from './handle.js';
export { useService } from './hooks.js';
export { editedTrees } from './hot-reload.js';
export { useCommitEffect } from './mounting.js';
export { ScopeContext, useCaller, useHandle, useMountedEffect, useParent } from './use-handle.js';
export { warnOfUnknownProps } from './warnings.js';
