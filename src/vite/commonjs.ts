import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { parseSync, type DevEnvironment, type FetchResult } from 'vite';

async function isCommonJs(file: string): Promise<boolean> {
  if (!/^[^\0]*\.c?js$/.test(file)) return false;
  const code = await readFile(file, 'utf8').catch(() => '');
  return /\bmodule\.exports\b|\bexports\.|\brequire\(/.test(code) && !parseSync(file, code).module.hasModuleSyntax;
}

/** Vite's module runner cannot run CommonJS, such as React under `ssr.noExternal: true`. This hands it to Node. */
export async function externalIfCommonJs(environment: DevEnvironment, url: string): Promise<FetchResult | undefined> {
  const file = environment.moduleGraph.urlToModuleMap.get(url)?.file;
  return file && (await isCommonJs(file)) ? { externalize: pathToFileURL(file).href, type: 'commonjs' } : undefined;
}
