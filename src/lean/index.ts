'use client';

export * from '../core/common.js';
export { ContainerProvider } from '../react/container-provider.js';
export * from '../react/index.js';
export { createRootScope, defineModule, verify } from './entry.js';
