import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { benchRoot } from './build.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The version of `name` that is installed in `folder`, if any. */
export function installedVersion(folder, name) {
  const manifest = join(folder, 'node_modules', name, 'package.json');
  return existsSync(manifest) ? readJson(manifest).version : undefined;
}

/** The exact version of each peer, by name. */
export const peers = readJson(join(benchRoot, 'package.json')).dependencies;

/** The peers are a package of their own, so only someone who runs the benchmark installs them. */
export function installPeers() {
  if (Object.entries(peers).every(([name, version]) => installedVersion(benchRoot, name) === version)) return;
  console.error('Installing the peers in bench/node_modules');
  execSync('npm ci --no-audit --no-fund --legacy-peer-deps', { cwd: benchRoot, stdio: ['ignore', 2, 2] });
}
