import { toMermaid } from 'scopewell/devtools';
import { app, order, OrderId } from './wiring.js';

export const chart = toMermaid({
  modules: [app],
  children: [{ modules: [order], provides: [OrderId] }],
});
