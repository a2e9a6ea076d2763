import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export const read = (path) => readFileSync(resolve(projectRoot, path), 'utf8');
export const exists = (path) => existsSync(resolve(projectRoot, path));

/** The files below a folder whose names match, as paths from the project's root. */
export function filesIn(folder, pattern) {
  if (!exists(folder)) return [];
  const names = readdirSync(resolve(projectRoot, folder), { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name).replaceAll('\\', '/'))
    .toSorted();
}

const examples = exists('examples') ? readdirSync(resolve(projectRoot, 'examples')) : [];
const readmes = [
  'README.md',
  'CHANGELOG.md',
  'demo/README.md',
  ...examples.map((name) => `examples/${name}/README.md`),
];

export const pages = [...readmes.filter(exists), ...filesIn('docs', /\.md$/)];

const fence = /^(?<indent> *)(?<ticks>`{3,})(?<language>\w*)[^`\n]*\n(?<body>[^]*?)^ *\k<ticks> *$/gm;

/** The fenced blocks of a page. `start` and `end` are the offsets of the body, which ends in a newline. */
export function blocksOf(markdown) {
  return [...markdown.matchAll(fence)].map(({ index, groups: { indent, language, body } }) => {
    const before = markdown.slice(0, index);
    const start = markdown.indexOf('\n', index) + 1;
    const source = /<!-- sample: (\S+) -->$/.exec(before.trimEnd())?.[1];
    return { language, source, indent, body, start, end: start + body.length, line: before.split('\n').length };
  });
}

export const withoutBlocks = (markdown) => markdown.replaceAll(fence, '');
