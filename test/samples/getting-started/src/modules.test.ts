import { expect, test } from 'vitest';
import findProblems from './wiring';

test('the wiring is sound', () => {
  expect(findProblems()).toEqual([]);
});
