import { expect, test } from 'vitest';
import { typeErrors } from './compiler.js';
import { filesIn, pages, read } from './pages.js';
import { sourcesOf } from './samples.js';

const typeScript = /\.tsx?$/;
const wrongOnPurpose = 'test/docs/fixtures/wrong-dependency.ts';

/** A test needs no annotations, unless a page shows part of it or it makes a claim about the compiler. */
const isChecked = (file) => !/\.test\./.test(file) || /#region|@ts-expect-error|expectTypeOf/.test(read(file));

test('every sample compiles in strict mode, and a wrong one would not', { timeout: 300_000 }, () => {
  const shown = pages.flatMap((page) => sourcesOf(read(page))).filter((file) => typeScript.test(file));
  const kept = ['test/samples', 'test/recipes'].flatMap((folder) => filesIn(folder, typeScript)).filter(isChecked);

  const errors = typeErrors([...new Set([...shown, ...kept, wrongOnPurpose])]);

  expect(errors.filter((error) => !error.startsWith(wrongOnPurpose))).toEqual([]);
  expect(errors).toHaveLength(1);
});
