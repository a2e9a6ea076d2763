import type { Interop } from '../core/interop.js';

export const inversify: Interop = { name: 'inversify' };
