import { posix } from 'node:path';
import { createIdResolver, parseSync, type Rolldown } from 'vite';
import { isInPackage } from './module-ids.js';

/** Helpers that the bundler imports after the plugins have run. */
const ADDED_LATER = /^\0(vite\/preload-helper|rolldown\/)/;

/** The specifiers in compiled code, in the order in which the bundler lists what they lead to. */
function specifiersIn(code: string): { eager: string[]; lazy: string[] } {
  const { staticImports, staticExports, dynamicImports } = parseSync('module.jsx', code).module;
  const eager = [...staticImports, ...staticExports.flatMap(({ entries }) => entries)]
    .flatMap(({ moduleRequest }) => moduleRequest ?? [])
    .sort((a, b) => a.start - b.start)
    .map(({ value }) => value);
  const lazy = dynamicImports.flatMap(
    ({ moduleRequest: { start, end } }) => /^(['"`])([^'"`$]+)\1$/.exec(code.slice(start, end))?.[2] ?? [],
  );
  return { eager: [...new Set(eager)], lazy: [...new Set(lazy)] };
}

function cached<T>(cache: Map<string, T>, key: string, make: () => T): T {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as T;
}

/** The modules of a build, as its plugins have resolved and compiled them. It calls none of those plugins. */
export class Bundle {
  readonly modules = new Map<string, Rolldown.ModuleInfo>();
  readonly #resolveAlone: (specifier: string, importer: string) => Promise<string | undefined>;
  readonly #targets = new Map<string, Promise<string>>();
  readonly #redirects = new Map<string, Promise<Map<string, string>>>();

  constructor(build: Rolldown.PluginContext) {
    const resolver = createIdResolver(build.environment.getTopLevelConfig());
    this.#resolveAlone = (specifier, importer) => resolver(build.environment, specifier, importer);
    for (const id of build.getModuleIds()) {
      const info = build.getModuleInfo(id);
      if (info) this.modules.set(id, info);
    }
  }

  /** The module that the build takes for an import. For an import that it lacks, this is Vite's own answer. */
  async resolve(specifier: string, importer: string): Promise<string | undefined> {
    const target = await this.#target(specifier, importer);
    const info = this.modules.get(importer);
    if (info ? importsOf(info).includes(target) : this.modules.has(target)) return target;

    // A file that only the wiring imports gets the same module as the app's files do.
    const witnesses = info ? [info] : [...this.modules.values()].filter(({ id }) => !isInPackage(id));
    for (const witness of witnesses.filter(({ code }) => code?.includes(posix.basename(specifier)))) {
      const redirects = await cached(this.#redirects, witness.id, () => this.#findRedirects(witness));
      if (redirects.has(target)) return redirects.get(target);
    }
    return this.modules.has(target) || target !== specifier ? target : undefined;
  }

  /** Where Vite would take an import without the project's plugins, or else the specifier. */
  #target(specifier: string, importer: string): Promise<string> {
    return cached(this.#targets, `${posix.dirname(importer)}\n${specifier}`, async () => {
      if (this.modules.has(specifier)) return specifier;
      return (await this.#resolveAlone(specifier, importer).catch(() => undefined)) ?? specifier;
    });
  }

  /** The bundler tells what a module imports, but not by which specifier. Those that Vite cannot explain pair up in order. */
  async #findRedirects(info: Rolldown.ModuleInfo): Promise<Map<string, string>> {
    const { eager, lazy } = specifiersIn(info.code ?? '');
    const pair = async (specifiers: string[], ids: string[]): Promise<[string, string][]> => {
      const targets = new Set(await Promise.all(specifiers.map((specifier) => this.#target(specifier, info.id))));
      const unexplained = [...targets].filter((target) => !ids.includes(target));
      const unclaimed = ids.filter((id) => !targets.has(id) && !ADDED_LATER.test(id));
      return unexplained.length === unclaimed.length
        ? unexplained.map((each, at) => [each, unclaimed[at] ?? each])
        : [];
    };
    return new Map([...(await pair(eager, info.importedIds)), ...(await pair(lazy, info.dynamicallyImportedIds))]);
  }
}

/** What a module imports, at once or later. */
export function importsOf({ importedIds, dynamicallyImportedIds }: Rolldown.ModuleInfo): string[] {
  return [...importedIds, ...dynamicallyImportedIds];
}
