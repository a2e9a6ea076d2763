import { spawn, type ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { HAS_GROUPS } from './kill-tree.js';

const WITH_VALUE = /^(-r|-C|--require|--import|--conditions|--(experimental-)?loader)$/;
const ALONE = /^--((require|import|conditions|loader|max-old-space-size)=|(no-)?experimental-|preserve-symlinks)/;

/** Node's flags that a config file may need to load. Others, like `--eval` or `--inspect-brk`, must not be passed on. */
function loaderFlags(): string[] {
  return process.execArgv.flatMap((flag, at, all) => {
    if (WITH_VALUE.test(flag)) return all.slice(at, at + 2);
    return ALONE.test(flag) ? [flag] : [];
  });
}

function entry(): string[] {
  const here = fileURLToPath(import.meta.url);
  const child = join(dirname(here), `child${extname(here)}`);
  if (!child.endsWith('.ts')) return [child];
  // Run from its source, the plugin needs Vite to compile the child.
  const vite = pathToFileURL(createRequire(here).resolve('vite')).href;
  return ['--eval', `import(${JSON.stringify(vite)}).then((vite) => vite.runnerImport(${JSON.stringify(child)}))`];
}

/** Starts child.ts. What its plugins print is not shown, since the build's own have printed the same. */
export function launch(): ChildProcess {
  return spawn(process.execPath, [...loaderFlags(), ...entry()], {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
    detached: HAS_GROUPS,
    windowsHide: true,
  });
}
