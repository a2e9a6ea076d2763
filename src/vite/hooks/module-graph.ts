import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isCSSRequest, normalizePath, type DevEnvironment } from 'vite';
import { importsOf, type Bundle } from '../bundle.js';
import { fileOf, isInPackage, isScript } from '../module-ids.js';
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

/** The graph of a finished build. */
export function graphOfBundle(bundle: Bundle, isLibrary: boolean): ModuleGraph {
  // A plugin may split one file into several modules.
  const parts = new Map<string, string[]>();
  for (const id of bundle.modules.keys()) {
    const name = isScript(id) ? fileOf(id) : id;
    parts.set(name, [...(parts.get(name) ?? []), id]);
  }
  const infos = (name: string) => (parts.get(name) ?? []).flatMap((id) => bundle.modules.get(id) ?? []);
  return {
    outlines: new Map(),
    isLibrary,
    entries: async () => [...bundle.modules].filter(([, info]) => info.isEntry).map(([id]) => id),
    resolve: (specifier, importer) => bundle.resolve(specifier, importer),
    imports: async (name) => infos(name).flatMap(importsOf),
    keeps: (file, name) => infos(file).some(({ code }) => code?.includes(name)),
  };
}

const HAS_COMPUTED_IMPORTS = /import\.meta\.glob|\bimport\s*\(\s*`/;

/** The graph of the app on a dev server, with the modules that no browser has asked for yet. */
export class ServedGraph implements ModuleGraph {
  readonly outlines: ModuleGraph['outlines'] = new Map();
  readonly #client: DevEnvironment;
  readonly #compiler: DevEnvironment;
  readonly #wiring: string;
  /** Vite keeps a module whose last import was removed, and it would pass for an entry. */
  readonly #everImported = new Set<string>();
  #known: readonly string[] = [];

  /** `compiler` is the check's own environment: asking `client` would make it optimise dependencies. */
  constructor(client: DevEnvironment, compiler: DevEnvironment, wiring: string) {
    this.#client = client;
    this.#compiler = compiler;
    this.#wiring = normalizePath(wiring);
  }

  /** The wiring counts, because it knows the routes that a framework has yet to load. Alone, it lacks the providers. */
  async entries(): Promise<string[]> {
    this.#known = [...(await this.#scriptsOfPage()), ...this.#loadedEntries()];
    return this.#known.length ? [...this.#known, this.#wiring] : [];
  }

  /** Whether the page that a browser is loading starts from a module that the last check did not. */
  async gainsEntry(): Promise<boolean> {
    await this.#client.waitForRequestsIdle();
    return this.#loadedEntries().some((id) => !this.#known.includes(id));
  }

  /** Call it before the browser fetches the changed file. */
  isChangedBy(file: string): boolean {
    this.#loadedEntries();
    return isScript(file) || file.endsWith('.html');
  }

  async resolve(specifier: string, importer: string): Promise<string | undefined> {
    const resolved = await this.#compiler.pluginContainer.resolveId(specifier, importer).catch(() => undefined);
    return resolved && !resolved.external ? resolved.id : undefined;
  }

  async imports(module: string, text: string | undefined): Promise<string[]> {
    const isData = isCSSRequest(module) || this.#compiler.config.assetsInclude(fileOf(module));
    if (text === undefined ? isData : !HAS_COMPUTED_IMPORTS.test(text)) return [];
    // Vite reports a module that does not compile when a browser asks for it.
    await this.#compiler.transformRequest(module).catch(() => undefined);
    return [...(this.#compiler.moduleGraph.getModuleById(module)?.importedModules ?? [])].flatMap(({ id }) => id ?? []);
  }

  keeps(): boolean {
    return true;
  }

  #loadedEntries(): string[] {
    const entries: string[] = [];
    for (const [id, { importers }] of this.#client.moduleGraph.idToModuleMap) {
      if (importers.size) this.#everImported.add(id);
      const isCode = isScript(id) || id.includes('?html-proxy');
      if (isCode && !isInPackage(id) && !this.#everImported.has(id)) entries.push(id);
    }
    return entries;
  }

  async #scriptsOfPage(): Promise<string[]> {
    const page = normalizePath(resolve(this.#client.config.root, 'index.html'));
    const html = (await readFile(page, 'utf8').catch(() => '')).replaceAll(/<!--.*?-->/gs, '');
    const sources = Array.from(html.matchAll(/<script\b[^>]*\bsrc=["']?([^"'\s>]+)/g), ([, source = '']) => source);
    const ids = await Promise.all(sources.map((source) => this.resolve(source, page)));
    return ids.filter((id) => id !== undefined);
  }
}
