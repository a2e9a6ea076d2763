import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isCSSRequest, normalizePath, parseSync, type DevEnvironment } from 'vite';
import { fileOf, isInPackage, isPluginPackage, isScript } from '../module-ids.js';
import { Script } from './script.js';

/** One module of the app. */
export interface Source {
  readonly file: string;
  text: string;
  /** Absent if it is not a script that can be read, such as a page of MDX or a virtual module. */
  script?: Script;
  /** Where each specifier leads. One that could not be resolved is absent. */
  readonly links: Map<string, Source | Package>;
  /** What it imports although its text does not say so: by a glob, or through a plugin. */
  readonly unlisted: Source[];
}

/** Code that is not the app's. Of the rest, only a `plugin`, which depends on scopewell or inversify, can open a scope. */
export type Package = 'scopewell' | 'react' | 'react-dom' | 'router' | 'inversify' | 'global' | 'plugin' | 'other';

/** An alias or a link can put scopewell's own files outside node_modules. */
const LIBRARY = normalizePath(join(fileURLToPath(import.meta.url), '../../../'));

const KNOWN_PACKAGES: [RegExp, Package][] = [
  [/^scopewell(\/|$)/, 'scopewell'],
  [/^react$/, 'react'],
  [/^react-dom(\/|$)/, 'react-dom'],
  [/^(react-router(-dom)?|@tanstack\/react-router)(\/|$)/, 'router'],
  [/^inversify$/, 'inversify'],
];

/** A page as a script, with its own scripts on their lines. */
function scriptOfPage(html: string): string {
  const blank = (text: string): string => text.replaceAll(/[^\r\n]/g, '');
  return html.replaceAll(/<!--.*?-->|(<script\b[^>]*>)(.*?)<\/script>|[^<]+|</gis, (all, tag = '', code: string) => {
    if (!/\btype=["']?module/.test(tag)) return blank(all);
    const file = /\ssrc=["']?([^"'\s>]+)/.exec(tag)?.[1];
    return file ? `import ${JSON.stringify(file)};${blank(all)}` : `${blank(tag)}${code};`;
  });
}

/** The file and the line of an offset. */
export function positionOf({ file, text }: Source, offset: number): { file: string; line: number } {
  return { file, line: text.slice(0, offset).split(/\r\n?|\n/).length };
}

/** The app's modules, as `compiler` resolves them. It reads each once, and does not enter installed packages. */
export class Sources {
  readonly all = new Map<string, Source>();
  /** The scripts that could not be parsed, each with the first error. */
  readonly broken = new Map<Source, string>();
  readonly #compiler: DevEnvironment;
  readonly #reading: Promise<void>[] = [];

  constructor(compiler: DevEnvironment) {
    this.#compiler = compiler;
  }

  /** Reads a module and all that it imports. */
  async add(specifier: string, importer?: string): Promise<Source | undefined> {
    const link = await this.#resolve(specifier, importer);
    // The list grows while it is awaited.
    for (const promise of this.#reading) await promise;
    return typeof link === 'object' ? link : undefined;
  }

  async #resolve(specifier: string, importer?: string): Promise<Source | Package | undefined> {
    const known = KNOWN_PACKAGES.find(([pattern]) => pattern.test(specifier));
    if (known) return known[1];
    const resolved = await this.#compiler.pluginContainer.resolveId(specifier, importer).catch(() => undefined);
    if (!resolved || resolved.external) return undefined;
    if (!isInPackage(resolved.id)) return this.#sourceOf(resolved.id);
    return isPluginPackage(resolved.id.replace(/(.*\/node_modules\/(@[^/]+\/)?[^/]+).*/, '$1')) ? 'plugin' : 'other';
  }

  #sourceOf(id: string): Source {
    // A plugin may split one file into several modules.
    const file = isScript(id) ? fileOf(id) : id;
    let source = this.all.get(file);
    if (!source) {
      source = { file, text: '', links: new Map(), unlisted: [] };
      this.all.set(file, source);
      this.#reading.push(this.#read(source));
    }
    return source;
  }

  async #read(source: Source): Promise<void> {
    const { file, links } = source;
    if (isCSSRequest(file) || this.#compiler.config.assetsInclude(fileOf(file))) return;
    const script = await this.#parse(source);
    for (const specifier of new Set(script && [...script.specifiers, ...script.lazySpecifiers])) {
      const link = await this.#resolve(specifier, file);
      if (link) links.set(specifier, link);
    }
    if (script && !script.hasGlob) return;
    // Vite itself reports a module that does not compile.
    await this.#compiler.transformRequest(file).catch(() => undefined);
    const listed = [...links.values()];
    for (const { id } of this.#compiler.moduleGraph.getModuleById(file)?.importedModules ?? []) {
      const imported = id && !isInPackage(id) && !id.startsWith(LIBRARY) && this.#sourceOf(id);
      if (imported && !listed.includes(imported)) source.unlisted.push(imported);
    }
  }

  async #parse(source: Source): Promise<Script | undefined> {
    const { file } = source;
    const isPage = file.endsWith('.html');
    const text = isPage || isScript(file) ? await readFile(file, 'utf8').catch(() => undefined) : undefined;
    if (text === undefined) return undefined;
    source.text = isPage ? scriptOfPage(text) : text;
    const { program, errors } = parseSync(file, source.text, /\.[cm]?tsx?$/.test(file) ? {} : { lang: 'jsx' });
    if (errors[0]) this.broken.set(source, errors[0].message);
    else if (program.sourceType === 'module' || !/\b(require|exports)\b/.test(text))
      source.script = new Script(program, source);
    return source.script;
  }
}
