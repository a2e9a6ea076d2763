// Weighs the library as an application bundles it, and fails if it is too heavy or carries what it should not.
import { readdir, readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { minifySync } from 'vite';
import { withLibrary } from './harness/build.js';
import { readOptions, runCommand } from './harness/command.js';
import { formatNumber, markdownTable } from './harness/format.js';
import { ESSENTIALS, gzippedSize, SIZE_LIMITS, SIZE_TARGETS, weighAll } from './harness/weigh.js';

const USAGE = `Usage: npm run size -- [--why]

  --why   also list the modules in the lean bundle, heaviest first`;

const SHAKEN_OUT = {
  verify: 'core/verify/',
  devtools: 'devtools/',
  'development warnings': 'react/development/warnings.js',
  'the stale-read warning': 'react/development/stale-reads/',
};
const GENERATES_CODE = /\beval\s*\(|\bnew\s+Function\b|\bFunction\s*\(/;

const TITLES = {
  lean: 'The essentials of `scopewell/lean`',
  main: 'The essentials of `scopewell`, without inversify',
  withInversify: 'The same, with inversify',
  everythingLean: 'All of `scopewell/lean`',
  everything: 'All of `scopewell`, with inversify',
};

function problemsOfBundle(key, { gzipped, modules, code }, files) {
  const problems = [];
  const excess = gzipped - SIZE_LIMITS[key];
  if (excess > 0) problems.push(`${formatNumber(excess)} bytes over the limit. Run with --why to see the modules.`);
  for (const [part, path] of Object.entries({ ...SHAKEN_OUT, ...(key === 'lean' && { inversify: 'inversify/' }) })) {
    if (!files.some((file) => file.startsWith(path))) {
      problems.push(`the library has no ${path}, so the check for ${part} proves nothing. Update bench/size.js.`);
    }
    for (const { file } of modules.filter((module) => module.file.startsWith(path))) {
      problems.push(`${file} is included, but ${part} must be shaken out.`);
    }
  }
  if (code.includes('console.warn')) problems.push('console.warn is called. Put it behind a NODE_ENV check.');
  return problems.map((problem) => `${TITLES[key]}: ${problem}`);
}

async function generatedCode(library, files) {
  const problems = [];
  for (const file of files) {
    // Minified first, so that a comment does not count.
    const { code: bare } = minifySync(file, await readFile(join(library, file), 'utf8'));
    if (GENERATES_CODE.test(bare)) problems.push(`${file} uses eval or new Function.`);
  }
  return problems;
}

/** Each module is minified alone, and the bundle's gzipped size is shared out by what each one compresses to. */
function moduleTable({ modules, gzipped }) {
  const weights = modules.map(({ file, code }) => {
    const minified = minifySync(file, code, { module: false }).code;
    return { file, minified: Buffer.byteLength(minified), alone: gzippedSize(minified) };
  });
  const total = weights.reduce((sum, { alone }) => sum + alone, 0);
  const rows = weights
    .sort((a, b) => b.alone - a.alone)
    .map(({ file, minified, alone }) => [file, formatNumber(minified), formatNumber((alone / total) * gzipped)]);
  return markdownTable(['Module', 'Minified alone, bytes', 'Estimated share of the gzipped bytes'], rows);
}

await runCommand(async () => {
  const { why } = readOptions(USAGE, { why: { type: 'boolean' } });
  await withLibrary(async (library) => {
    const sizes = await weighAll(library);
    const rows = Object.entries(TITLES).map(([key, title]) => [
      title,
      ...[sizes[key].minified, sizes[key].gzipped, SIZE_LIMITS[key], SIZE_TARGETS[key]].map((bytes) =>
        bytes ? formatNumber(bytes) : '',
      ),
    ]);
    console.log(`The essentials: ${ESSENTIALS.join(', ')}. React is never counted.\n`);
    console.log(markdownTable(['Bundle', 'Minified, bytes', 'Gzipped, bytes', 'Limit', 'Target'], rows));
    if (why) console.log(`\n${moduleTable(sizes.lean)}`);

    const files = (await readdir(library, { recursive: true }))
      .filter((file) => file.endsWith('.js'))
      .map((file) => file.replaceAll(sep, '/'));
    const problems = [
      ...Object.keys(SIZE_LIMITS).flatMap((key) => problemsOfBundle(key, sizes[key], files)),
      ...(await generatedCode(library, files)),
    ];
    if (problems.length) throw new Error(problems.join('\n'));
    console.log('\nBoth are within their limits, with no verify, devtools, warnings or generated code.');
    for (const [key, target] of Object.entries(SIZE_TARGETS)) {
      if (sizes[key].gzipped > target) console.log(`${TITLES[key]}: the target is not met.`);
    }
  });
});
