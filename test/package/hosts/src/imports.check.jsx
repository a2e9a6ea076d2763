// React Router needs it, and jsdom has none.
globalThis.TextEncoder ??= require('node:util').TextEncoder;

const entries = Object.keys(require('scopewell/package.json').exports).filter((entry) => !/vite|json/.test(entry));

test.each(entries.map((entry) => [entry, require(entry.replace('.', 'scopewell'))]))('%s loads', (_, exports) => {
  expect(Object.keys(exports)).not.toEqual([]);
});
