'use client';

export {
  useAllInjections,
  useContainer,
  useInjection,
  useNamedInjection,
  useOptionalInjection,
  useTaggedInjection,
} from './hooks.js';
export { Provider, type ProviderProps } from './provider.js';
export { resolve } from './resolve.js';
