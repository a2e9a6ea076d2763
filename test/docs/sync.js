// Usage: node test/docs/sync.js [page.md ...]
// Rewrites each block below a `<!-- sample: path#region -->` line from that file. With no pages, does them all.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pages, projectRoot, read } from './pages.js';
import { synced, unmarkedLines } from './samples.js';

const given = process.argv.slice(2).map((page) => resolve(page));

for (const page of given.length > 0 ? given : pages) {
  try {
    const before = read(page);
    const after = synced(before);
    if (after !== before) {
      writeFileSync(resolve(projectRoot, page), after);
      console.log(`Updated ${page}`);
    }
    const unmarked = unmarkedLines(after);
    if (unmarked.length > 0) throw new Error(`no <!-- sample: path#region --> above line ${unmarked.join(', ')}.`);
  } catch (error) {
    console.error(`${page}: ${error.message}`);
    process.exitCode = 1;
  }
}
