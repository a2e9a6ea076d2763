import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, realpathSync, symlinkSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectRoot } from '../browser/support/servers.ts';

const CREATE_VITE = 'create-vite@9.4.1';

/** A user's shell: without what Vitest sets, which would turn a production build into a test build. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE_ENV$|VITEST)/.test(name))),
  NO_COLOR: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

/** Runs a command and gives its standard output. If it fails, the error has all that it printed. */
export function run(cwd, command, ...args) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

/** Runs an ES module's source in Node, and gives its standard output. */
export const evaluate = (cwd, source) => run(cwd, 'node', '--input-type=module', '--eval', source);

/** Makes Vite's stock React and TypeScript app in `folder`, and installs `packages` in it. */
export async function createApp(folder, name, ...packages) {
  await run(folder, 'npm', 'exec', '--yes', '--', CREATE_VITE, name, '--template', 'react-ts', '--no-interactive');
  await run(join(folder, name), 'npm', 'install', ...packages);
  return join(folder, name);
}

/** Copies the working tree into a repository of its own and packs it there, so the checkout's `dist` is left alone. */
export async function createWorkbench() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'scopewell-package-')));
  const copy = join(folder, 'scopewell');
  const listed = await run(projectRoot, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of listed.split('\0')) {
    if (path && existsSync(join(projectRoot, path))) cpSync(join(projectRoot, path), join(copy, path));
  }
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await run(copy, 'git', 'init');
  await run(copy, 'git', 'add', '.');
  await run(copy, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Working tree');
  symlinkSync(join(projectRoot, 'node_modules'), join(copy, 'node_modules'));
  const packed = await run(copy, 'npm', 'pack', '--pack-destination', folder);

  return {
    folder,
    copy,
    tarball: join(folder, packed.trim().split('\n').at(-1)),
    gitUrl: `git+${pathToFileURL(copy).href}`,
    remove: () => rm(folder, { recursive: true }),
  };
}
