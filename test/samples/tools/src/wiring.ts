import { verify, type Problem } from 'scopewell/core';
import { app, order, OrderId } from './modules.js';

export default (): Problem[] => verify({ modules: [app], children: [{ modules: [order], provides: [OrderId] }] });
