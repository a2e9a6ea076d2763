export { scopewell, type ScopewellOptions } from './plugin.js';
