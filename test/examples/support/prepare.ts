import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { projectRoot } from '../../browser/support/servers.ts';
import { run } from '../../package/workbench.ts';
import { runNpm } from './npm.ts';

function hash(...parts) {
  return parts.reduce((sum, part) => sum.update(part), createHash('sha256')).digest('hex');
}

/** Does `work` unless the file `stamp` says that it has been done with these inputs. */
async function unlessDone(stamp, inputs, work) {
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs) return;
  rmSync(stamp, { force: true });
  await work();
  writeFileSync(stamp, inputs);
}

async function filesOf(source) {
  const listed = await run(source, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  return listed.split('\0').filter((path) => path && existsSync(join(source, path)));
}

export const scriptName = (name, variant) => (variant ? `${name}:${variant}` : name);

/** Copies an example out of the checkout, installs the tarball in it and builds it. Gives the copy's folder. */
export async function prepare(name, { install = name, dependencies = {}, env = {}, variant }) {
  const source = join(projectRoot, 'examples', name);
  const folder = resolve(process.env.EXAMPLES_FOLDER, install);
  const files = await filesOf(source);

  // npm would take a new tarball under an old name for the one that it has installed.
  const tarball = `scopewell-${hash(readFileSync(process.env.EXAMPLES_TARBALL)).slice(0, 12)}.tgz`;
  const manifest = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  for (const [dependency, version] of Object.entries({ ...dependencies, scopewell: `file:${tarball}` })) {
    manifest[manifest.devDependencies?.[dependency] ? 'devDependencies' : 'dependencies'][dependency] = version;
  }
  const packageJson = JSON.stringify(manifest, null, 2);
  const inputs = hash(
    packageJson,
    JSON.stringify([env, variant]),
    ...files.flatMap((path) => [path, readFileSync(join(source, path))]),
  );

  mkdirSync(folder, { recursive: true });
  await unlessDone(`${folder}.built`, inputs, async () => {
    for (const entry of readdirSync(folder)) {
      if (entry !== 'node_modules') rmSync(join(folder, entry), { recursive: true });
    }
    for (const path of files) cpSync(join(source, path), join(folder, path));
    cpSync(process.env.EXAMPLES_TARBALL, join(folder, tarball));
    writeFileSync(join(folder, 'package.json'), packageJson);
    await unlessDone(`${folder}.installed`, packageJson, () => runNpm(folder, ['install']));
    await runNpm(folder, ['run', scriptName('build', variant)], env);
  });
  return folder;
}
