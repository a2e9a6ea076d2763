'use client';

export { renderWithServices, type RenderWithServicesOptions, type RenderWithServicesResult } from './render.js';
export { createTestScope, type TestScopeOptions } from './test-scope.js';
