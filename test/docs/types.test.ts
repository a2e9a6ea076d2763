import { expect, test } from 'vitest';
import { typeErrors } from './compiler.js';
import { filesIn, pages, read } from './pages.js';
import { sourcesOf } from './samples.js';

const typeScript = /\.tsx?$/;
const wrongOnPurpose = 'test/docs/fixtures/wrong-dependency.ts';

/** A test needs no annotations, unless a page shows part of it or it makes a claim about the compiler. */
const isChecked = (file) => !/\.test\./.test(file) || /#region|@ts-expect-error|expectTypeOf/.test(read(file));

const sources = pages.flatMap((page) => sourcesOf(read(page))).filter((file) => typeScript.test(file));
const exampleOf = (file) => /^examples\/[^/]+/.exec(file)?.[0];

test('every sample compiles in strict mode, and a wrong one would not', { timeout: 300_000 }, () => {
  const shown = sources.filter((file) => !exampleOf(file));
  const kept = ['test/samples', 'test/recipes'].flatMap((folder) => filesIn(folder, typeScript)).filter(isChecked);

  const errors = typeErrors([...new Set([...shown, ...kept, wrongOnPurpose])]);

  expect(errors.filter((error) => !error.startsWith(wrongOnPurpose))).toEqual([]);
  expect(errors).toHaveLength(1);
});

// An example has dependencies of its own, so its files can be compiled only where `npm run test:examples` builds it.
test('an example that a page quotes checks its types when it is built', () => {
  const quoted = [...new Set(sources.flatMap((file) => exampleOf(file) ?? []))];
  const buildOf = (example) => JSON.parse(read(`${example}/package.json`)).scripts.build;
  expect(quoted.filter((example) => !/\btsc\b|\bnext build\b|\btypecheck\b/.test(buildOf(example)))).toEqual([]);
});
