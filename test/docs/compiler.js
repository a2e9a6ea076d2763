import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { projectRoot } from './pages.js';

/** Runs tsc in strict mode on these files and returns its errors. The untyped test helpers are left out. */
export function typeErrors(files) {
  // Inside the project, so that tsc finds the packages of types.
  const cache = join(projectRoot, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'samples-'));
  try {
    const config = {
      extends: join(projectRoot, 'test/docs/tsconfig.json'),
      files: files.map((file) => resolve(projectRoot, file)),
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
    const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
    const run = spawnSync(process.execPath, [tsc, '-p', folder, '--pretty', 'false'], {
      cwd: projectRoot,
      encoding: 'utf8',
    });
    const errors = run.stdout.split(/\n(?=\S)/).filter((error) => error.trim());
    if (run.status !== 0 && errors.length === 0) throw new Error(`tsc did not finish: ${run.error ?? run.stderr}`);
    return errors.filter((error) => !error.startsWith('test/support/'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
