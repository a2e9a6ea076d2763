'use client';

export * from '../core/index.js';
export { ContainerProvider } from '../react/container-provider.js';
export * from '../react/index.js';
