import { readFile } from 'node:fs/promises';
import { parseSync, type DevEnvironment, type FetchResult } from 'vite';

async function isCommonJs(file: string): Promise<boolean> {
  if (!/^[^\0]*\.c?js$/.test(file)) return false;
  const code = await readFile(file, 'utf8').catch(() => '');
  return /\bmodule\.exports\b|\bexports\.|\brequire\(/.test(code) && !parseSync(file, code).module.hasModuleSyntax;
}

/** Node's `import` finds only the exports that it can see in the text. A bundler, like this, gives them all. */
const requiring = (file: string): string => `
  const { createRequire } = await __vite_ssr_import__('node:module');
  const exported = createRequire(${JSON.stringify(file)})(${JSON.stringify(file)});
  __vite_ssr_exports__.default = exported;
  for (const key of Object.getOwnPropertyNames(Object(exported))) {
    if (key !== 'default') Object.defineProperty(__vite_ssr_exports__, key, { enumerable: true, get: () => exported[key] });
  }`;

/** Vite's module runner cannot run CommonJS, such as React under `ssr.noExternal: true`. This hands it to Node. */
export async function requireIfCommonJs(environment: DevEnvironment, url: string): Promise<FetchResult | undefined> {
  const { file, id } = environment.moduleGraph.urlToModuleMap.get(url) ?? {};
  if (!file || !id || !(await isCommonJs(file))) return undefined;
  return { code: requiring(file), file, id, url, invalidate: false };
}
