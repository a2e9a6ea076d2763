'use client';

export { Devtools, type DevtoolsProps } from './devtools.js';
export { toMermaid } from './mermaid.js';
