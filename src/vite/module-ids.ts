/** A module's id without its query. */
export function fileOf(id: string): string {
  return id.replace(/\?.*/s, '');
}

/** Whether a module belongs to an installed package. A workspace's packages are linked, and so count as the app's. */
export function isInPackage(id: string): boolean {
  return !id.startsWith('\0') && id.includes('/node_modules/');
}

/** Whether a module is a JavaScript or TypeScript file, or a part that a plugin split from one. */
export function isScript(id: string): boolean {
  return /^[^\0]*\.[cm]?[jt]sx?$/.test(fileOf(id)) && !/[?&](raw|url|worker|sharedworker)\b/.test(id);
}
