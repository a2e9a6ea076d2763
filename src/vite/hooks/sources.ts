import { readFile } from 'node:fs/promises';
import { fileOf, isInPackage, isLibrary, isScript } from '../module-ids.js';
import type { ModuleGraph } from './module-graph.js';
import { outlineOf, type Outline } from './outline.js';

/** One module of the app. */
export interface Source {
  readonly file: string;
  text: string;
  /** Absent if it is not a script that can be read, such as a page of MDX or a virtual module. */
  outline: Outline | undefined;
  /** Where each specifier leads. One that could not be resolved is absent. */
  readonly links: Map<string, Link>;
  /** What it imports although its text does not say so: by a glob, or through a plugin. */
  readonly unlisted: Link[];
}

/** Another module of the app, scopewell, or some other package. */
export type Link = Source | 'scopewell' | 'package';

/** The app's modules, from its entries and from the wiring file. */
export interface Sources {
  readonly all: readonly Source[];
  readonly entries: readonly Source[];
  readonly wiring: Link;
}

function specifiersOf({ specifiers, statements }: Outline): Set<string> {
  const targets = statements.flatMap(({ uses }) => uses.mentions.map(({ target }) => target));
  return new Set([...specifiers, ...targets.flatMap((target) => ('specifier' in target ? target.specifier : []))]);
}

/** Reads every module of the app once. It does not enter installed packages. */
export async function readSources(graph: ModuleGraph, wiringFile: string): Promise<Sources> {
  const sources = new Map<string, Source>();
  // An alias or a link can put scopewell's own files outside node_modules.
  const library = new Set<string>();
  const reading: Promise<void>[] = [];

  function linkTo(id: string): Link {
    if (library.has(id) || isLibrary(id)) return 'scopewell';
    if (isInPackage(id)) return 'package';
    const file = isScript(id) ? fileOf(id) : id;
    let source = sources.get(file);
    if (!source) {
      source = { file, text: '', outline: undefined, links: new Map(), unlisted: [] };
      sources.set(file, source);
      reading.push(read(source));
    }
    return source;
  }

  async function follow({ file, links }: Source, specifier: string): Promise<void> {
    const id = await graph.resolve(specifier, file);
    if (id && /^scopewell(\/|$)/.test(specifier)) library.add(id);
    if (id) links.set(specifier, linkTo(id));
  }

  async function read(source: Source): Promise<void> {
    const { file } = source;
    const text = isScript(file) ? await readFile(file, 'utf8').catch(() => undefined) : undefined;
    if (text !== undefined) {
      const known = graph.outlines.get(file);
      source.text = text;
      source.outline = known?.text === text ? known.outline : outlineOf(file, text);
      graph.outlines.set(file, { text, outline: source.outline });
    }
    if (source.outline) await Promise.all([...specifiersOf(source.outline)].map((each) => follow(source, each)));
    const listed = new Set([source, ...source.links.values()]);
    const imported = (await graph.imports(file, source.outline && text)).map(linkTo);
    source.unlisted.push(...imported.filter((link) => !listed.has(link)));
  }

  const entries = (await graph.entries()).map(linkTo).filter((link) => typeof link === 'object');
  const wiring = linkTo(wiringFile);
  // The list grows while it is awaited.
  for (const promise of reading) await promise;
  return { all: [...sources.values()], entries, wiring };
}
