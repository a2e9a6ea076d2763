import { describe, expect, test } from 'vitest';
import { brokenLinks } from './links.js';
import { pages, read } from './pages.js';
import { synced, unmarkedLines } from './samples.js';

describe.each(pages)('%s', (page) => {
  const markdown = read(page);

  test('every TypeScript block names its source', () => {
    expect(unmarkedLines(markdown), 'lines with no <!-- sample: path#region --> above').toEqual([]);
  });

  test('every block equals its source', () => {
    expect(markdown, `run: node test/docs/sync.js ${page}`).toBe(synced(markdown));
  });

  test('every relative link leads to a file and a heading', () => {
    expect(brokenLinks(page)).toEqual([]);
  });
});
