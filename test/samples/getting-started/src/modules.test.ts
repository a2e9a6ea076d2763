import { verify } from 'scopewell/core';
import { expect, test } from 'vitest';
import { app, board, Project } from './modules';

test('the wiring is sound', () => {
  expect(verify({ modules: [app], children: [{ modules: [board], provides: [Project] }] })).toEqual([]);
});
