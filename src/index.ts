'use client';

export { ContainerProvider } from './container-provider.js';
export * from './core/index.js';
export * from './react/index.js';
