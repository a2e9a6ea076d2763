import type { Plugin, Rolldown } from 'vite';
import { isInPackage, isLibrary, isScript, packageOf } from './module-ids.js';

type ServedModule = Pick<Rolldown.ModuleInfo, 'code' | 'importers' | 'dynamicImporters' | 'inputFormat'>;

/** What a dev server needs of a `Bundle`. */
export interface ServedBundle {
  readonly modules: ReadonlyMap<string, ServedModule>;
  resolve(specifier: string, importer: string): Promise<string | undefined>;
}

/** The modules as plain data, which another process can take. */
export function copyOfModules({ modules }: ServedBundle): Map<string, ServedModule> {
  const copies = new Map<string, ServedModule>();
  for (const [id, { code, importers, dynamicImporters, inputFormat }] of modules) {
    copies.set(id, { code, importers, dynamicImporters, inputFormat });
  }
  return copies;
}

/** Under its own id, a compiled style sheet or asset would be compiled once more. */
const disguise = (id: string): string => `\0bundled:${Buffer.from(id).toString('base64url')}.js`;

function undisguise(id: string): string {
  const encoded = /^\0bundled:(.*)\.js$/.exec(id)?.[1];
  return encoded ? Buffer.from(encoded, 'base64url').toString() : id;
}

const isFoundation = (id: string): boolean => isLibrary(id) || packageOf(id) === 'inversify';

/** The installed packages that are built on scopewell or inversify. Node might take another build than the app does. */
function packagesWithWiring({ modules }: ServedBundle): Set<string> {
  const users = new Set([...modules.keys()].filter(isFoundation));
  for (const id of users) {
    const { importers = [], dynamicImporters = [] } = modules.get(id) ?? {};
    for (const importer of [...importers, ...dynamicImporters]) if (isInPackage(importer)) users.add(importer);
  }
  const theirs = [...users].filter((id) => !isFoundation(id));
  // Node runs CommonJS, and would load a second copy of each package that it requires.
  return new Set(theirs.some((id) => modules.get(id)?.inputFormat === 'cjs') ? [] : theirs.map(packageOf));
}

/** Gives a dev server the modules of a build. Installed packages that hold no wiring are left to Node. */
export class BundleServer {
  readonly #bundle: ServedBundle;
  readonly #packages: ReadonlySet<string>;

  constructor(bundle: ServedBundle) {
    this.#bundle = bundle;
    this.#packages = packagesWithWiring(bundle);
  }

  /** Makes the server resolve imports as the build did, and load the build's code for the modules that it has. */
  plugin(): Plugin {
    return {
      name: 'scopewell:bundle',
      enforce: 'pre',
      resolveId: { order: 'pre', handler: (specifier, importer) => this.#resolve(specifier, importer) },
      load: {
        order: 'pre',
        // An emitted file has no URL until the chunks are rendered.
        handler: (id) => this.#code(id)?.replaceAll(/import\.meta\.(ROLL(?:DOWN|UP)_FILE_URL_[\w$]+)/g, '"/$1"'),
      },
    };
  }

  /** The same plugin, kept from the modules that it has already transformed. */
  keepOut(plugin: Plugin): Plugin {
    if (!plugin.transform) return plugin;
    const hook = typeof plugin.transform === 'function' ? { handler: plugin.transform } : plugin.transform;
    const isNew = (id: string): boolean => this.#code(id) === undefined;
    return {
      ...plugin,
      transform: {
        ...hook,
        handler(code, id, options) {
          return isNew(id) ? hook.handler.call(this, code, id, options) : undefined;
        },
      },
    };
  }

  /** The names of the installed packages that the server must not hand to Node. */
  get packages(): string[] {
    return [...this.#packages];
  }

  async #resolve(specifier: string, importer: string | undefined): Promise<string | undefined> {
    if (undisguise(specifier) !== specifier) return specifier;
    if (!importer || importer.endsWith('.html') || this.#isLeftToNode(importer)) return undefined;
    const id = await this.#bundle.resolve(specifier, undisguise(importer));
    if (!id || this.#code(id) === undefined) return undefined;
    return isScript(id) ? id : disguise(id);
  }

  #code(id: string): string | undefined {
    return this.#isLeftToNode(id) ? undefined : (this.#bundle.modules.get(undisguise(id))?.code ?? undefined);
  }

  #isLeftToNode(id: string): boolean {
    return isInPackage(id) && !this.#packages.has(packageOf(id));
  }
}
