import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** A module's id without its query. */
export function fileOf(id: string): string {
  return id.replace(/\?.*/s, '');
}

/** Whether a module belongs to an installed package. A workspace's packages are linked, and so count as the app's. */
export function isInPackage(id: string): boolean {
  return !id.startsWith('\0') && id.includes('/node_modules/');
}

/** Whether the package in `folder` depends on scopewell or inversify, and so can bind ids and open scopes. */
export function isPluginPackage(folder: string): boolean {
  const manifest = `${folder}/package.json`;
  return existsSync(manifest) && /"(scopewell|inversify)"\s*:/.test(readFileSync(manifest, 'utf8'));
}

/** The names of such packages that `root` can import. */
export function findPluginPackages(root: string): string[] {
  const folders = createRequire(`${root}/`).resolve.paths('scopewell') ?? [];
  return folders.filter(existsSync).flatMap((folder) =>
    readdirSync(folder)
      .flatMap((name) => (name[0] === '@' ? readdirSync(`${folder}/${name}`).map((each) => `${name}/${each}`) : name))
      .filter((name) => !/^(scopewell$|inversify$|@inversifyjs\/)/.test(name) && isPluginPackage(`${folder}/${name}`)),
  );
}

/** Whether a module is a JavaScript or TypeScript file, or a part that a plugin split from one. */
export function isScript(id: string): boolean {
  return /^[^\0]*\.[cm]?[jt]sx?$/.test(fileOf(id)) && !/[?&](raw|url|worker|sharedworker)\b/.test(id);
}
