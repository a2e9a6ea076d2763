import { expect, test } from 'vitest';
import { exportsOf } from './exports.js';
import { read } from './pages.js';

const folders = Object.keys(JSON.parse(read('package.json')).exports).filter((entry) => entry !== './package.json');
const nameOf = (folder) => folder.replace('.', 'scopewell');

const sections = new Map(
  read('docs/reference.md')
    .split('\n## ')
    .slice(1)
    .map((section) => [/`(.+)`/.exec(section)[1], section]),
);

/** The names in the first column of a section's tables that have this heading. */
function listed(section, heading): string[] {
  return section
    .split('\n\n')
    .filter((table) => table.startsWith(`| ${heading} `))
    .flatMap((table) => table.trim().split('\n').slice(2))
    .map((row) => /\w+/.exec(row)[0])
    .toSorted();
}

test('the reference has a section for each entry, and no other', () => {
  expect(new Set(sections.keys())).toEqual(new Set(folders.map(nameOf)));
});

/** An entry that has all of another's exports lists only what it adds. */
const bases = { '.': './core', './lean': '.' };

function exported(folder, isType): string[] {
  const entries = exportsOf(`src/${folder}/index.ts`).filter((entry) => entry.isType === isType);
  return [...new Set<string>(entries.map((entry) => String(entry.name)))].toSorted();
}

test.each(folders)('the reference lists exactly what %s exports', (folder) => {
  const section = sections.get(nameOf(folder)) ?? '';
  for (const [heading, isType] of [
    ['Export', false],
    ['Type', true],
  ]) {
    const inherited = bases[folder] ? exported(bases[folder], isType) : [];
    expect([...listed(section, heading), ...inherited].toSorted()).toEqual(exported(folder, isType));
  }
});
