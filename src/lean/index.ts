'use client';

export * from '../core/common.js';
export { ContainerProvider } from '../react/internal.js';
export * from '../react/index.js';
export { createRootScope, defineModule, verify } from './entry.js';
