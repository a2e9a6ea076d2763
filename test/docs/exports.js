import { dirname, join } from 'node:path';
import { parseSync } from 'vite';
import { read } from './pages.js';

/** What a source file exports, through `export *` too. Types leave no trace at run time, so it is parsed, not run. */
export function exportsOf(file) {
  const { module, errors } = parseSync(file, read(file));
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
  return module.staticExports
    .flatMap((statement) => statement.entries)
    .flatMap(({ exportName: { name }, isType, moduleRequest }) => {
      if (name) return [{ name, isType }];
      const starred = exportsOf(join(dirname(file), moduleRequest.value.replace(/\.js$/, '.ts')));
      return starred.map((entry) => ({ ...entry, isType: isType || entry.isType }));
    });
}
