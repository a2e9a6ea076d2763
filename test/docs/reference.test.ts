import { parseSync } from 'vite';
import { expect, test } from 'vitest';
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
function listed(section, heading) {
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

// Types leave no trace at run time, so the entry is parsed rather than imported.
test.each(folders)('the reference lists exactly what %s exports', (folder) => {
  const { module, errors } = parseSync('index.ts', read(`src/${folder}/index.ts`));
  const entries = module.staticExports.flatMap((statement) => statement.entries);
  const exported = (isType) =>
    entries
      .filter((entry) => entry.exportName.name && entry.isType === isType)
      .map((entry) => String(entry.exportName.name))
      .toSorted();
  const starred = entries.filter((entry) => !entry.exportName.name).map((entry) => entry.moduleRequest?.value);
  const section = sections.get(nameOf(folder));

  expect(errors).toEqual([]);
  expect(listed(section, 'Export')).toEqual(exported(false));
  expect(listed(section, 'Type')).toEqual(exported(true));
  // Only the core, which has its own section, may be exported without naming its parts.
  expect(starred).toEqual(folder === '.' ? ['./core/index.js'] : []);
});
