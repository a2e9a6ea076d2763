import { expect, test } from 'vitest';
import { anchorsOf, brokenLinks } from './links.js';
import { read } from './pages.js';
import { excerpt, synced, unmarkedLines } from './samples.js';

const block = (language, body = 'stale\n') => `\`\`\`${language}\n${body}\`\`\`\n`;
const file = 'test/docs/fixtures/wrong-dependency.ts';

test('a region is dedented, joined from its parts and free of the comments of regions inside it', () => {
  const text = ['// #region a', 'one', '// #endregion', 'hidden', '  // #region a', '  two', '  // #region b']
    .concat(['    three', '  // #endregion', '  // #endregion'])
    .join('\n');
  expect(excerpt(text, 'a')).toBe('one\n\ntwo\n  three');
  expect(excerpt(text, 'b')).toBe('three');
});

test('a missing file, a missing region and an unclosed region are named', () => {
  expect(() => synced(`<!-- sample: nowhere.ts -->\n${block('ts')}`)).toThrow('nowhere.ts: there is no such file');
  expect(() => synced(`<!-- sample: ${file}#nope -->\n${block('ts')}`)).toThrow('There is no "// #region nope"');
  expect(() => excerpt('// #region a\none', 'a')).toThrow('has no "// #endregion"');
});

test('stale and empty blocks are rewritten, and others are left', () => {
  const page = (first, second) =>
    `<!-- sample: ${file} -->\n${block('ts', first)}\n${block('sh')}\n<!-- sample: ${file} -->\n\n${block('ts', second)}`;
  expect(synced(page('stale\n', ''))).toBe(page(read(file), read(file)));
});

test('a TypeScript block with no marker is found', () => {
  expect(unmarkedLines(`${block('sh')}${block('tsx')}<!-- sample: a.ts -->\n${block('ts')}${block('ts')}`)).toEqual([
    4, 11,
  ]);
});

test('headings get the anchors that GitHub gives them', () => {
  const page = `# \`scope.get\`, typed\n## NO_MATCH\n## NO_MATCH\n${block('sh', '# a comment\n')}`;
  expect(anchorsOf(page)).toEqual(['scopeget-typed', 'no_match', 'no_match-1']);
});

test('links to a missing file or heading are found', () => {
  const page = '# Top\n[a](#top) [b](#bottom) [`c`](LICENSE) ![d](gone.png) [e](https://example.com) `[f](code)`';
  expect(brokenLinks('README.md', page)).toEqual(['#bottom', 'gone.png']);
});
