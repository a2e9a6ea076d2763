import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isCSSRequest, normalizePath, type DevEnvironment } from 'vite';
import { fileOf } from '../module-ids.js';
import type { Outline } from './outline.js';

/** What the hook check needs to know from the bundler. A script is named by its file, any other module by its id. */
export interface ModuleGraph {
  /** The outlines of earlier checks, with the text that each was made from. */
  readonly outlines: Map<string, { readonly text: string; readonly outline: Outline | undefined }>;
  /** Whether the entries are those of a library, for other apps to import. */
  readonly isLibrary?: boolean;
  entries(): Promise<string[]>;
  resolve(specifier: string, importer: string): Promise<string | undefined>;
  /** What a module imports once it is compiled. `text` is its source, if it is a script. */
  imports(module: string, text: string | undefined): Promise<readonly string[]>;
  /** False if the code that runs has no such name in that file, whatever the source says. */
  keeps(file: string, name: string): boolean;
}

const HAS_COMPUTED_IMPORTS = /import\.meta\.glob|\bimport\s*\(\s*`/;

/** The graph of the app, as `compiler` resolves it. */
export function graphOf(compiler: DevEnvironment, inputs: readonly string[], isLibrary: boolean): ModuleGraph {
  const find = async (specifier: string, importer?: string): Promise<string | undefined> =>
    (await compiler.pluginContainer.resolveId(specifier, importer).catch(() => undefined))?.id;
  async function scriptsOf(input: string): Promise<string[]> {
    const file = normalizePath(resolve(compiler.config.root, input));
    if (!file.endsWith('.html')) return [file];
    const html = (await readFile(file, 'utf8').catch(() => '')).replaceAll(/<!--.*?-->/gs, '');
    const sources = Array.from(
      html.matchAll(/<script\b[^>]*(?:\bsrc=|>\s*import )["']?([^"'\s>]+)/g),
      ([, source = '']) => source,
    );
    return (await Promise.all(sources.map((source) => find(source, file)))).filter((id) => id !== undefined);
  }
  return {
    outlines: new Map(),
    isLibrary,
    entries: async () => (await Promise.all(inputs.map(scriptsOf))).flat(),
    resolve: find,
    async imports(module, text) {
      const isData = isCSSRequest(module) || compiler.config.assetsInclude(fileOf(module));
      if (text === undefined ? isData : !HAS_COMPUTED_IMPORTS.test(text)) return [];
      await compiler.transformRequest(module).catch(() => undefined);
      return [...(compiler.moduleGraph.getModuleById(module)?.importedModules ?? [])].flatMap(({ id }) => id ?? []);
    },
    keeps: () => true,
  };
}
