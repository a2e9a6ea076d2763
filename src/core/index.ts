export { createRootScope, defineModule, verify } from '../inversify/entry.js';
export * from './common.js';
