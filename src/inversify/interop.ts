import type { Interop } from '../core/model/interop.js';
import { readClass, readTeardown } from './classes.js';
import { loadModules, shapeOf } from './levels.js';

export const inversify: Interop = { shapeOf, loadModules, readClass, readTeardown };
