import { createIdResolver, type Plugin, type Rolldown } from 'vite';
import { isInPackage, isScript } from './module-ids.js';

/** The modules of a build, as its plugins have compiled them. */
export class Bundle {
  readonly modules = new Map<string, Rolldown.ModuleInfo>();
  readonly #build: Rolldown.PluginContext;
  readonly #resolveAlone: ReturnType<typeof createIdResolver>;
  readonly #resolved = new Map<string, Promise<string | undefined>>();

  constructor(build: Rolldown.PluginContext) {
    this.#build = build;
    this.#resolveAlone = createIdResolver(build.environment.getTopLevelConfig());
    for (const id of build.getModuleIds()) {
      const info = build.getModuleInfo(id);
      if (info) this.modules.set(id, info);
    }
  }

  /** The module that the build takes for an import. */
  resolve(specifier: string, importer: string): Promise<string | undefined> {
    const key = `${importer}\n${specifier}`;
    const id = this.#resolved.get(key) ?? this.#resolve(specifier, importer).catch(() => undefined);
    this.#resolved.set(key, id);
    return id;
  }

  async #resolve(specifier: string, importer: string): Promise<string | undefined> {
    if (this.modules.has(specifier)) return specifier;
    const id = await this.#resolveAlone(this.#build.environment, specifier, importer);
    if (id && (this.modules.has(id) || (isInPackage(id) && !this.modules.has(importer)))) return id;
    // Vite's own answer is not in the bundle, so one of the project's plugins may have had another.
    const resolved = await this.#build.resolve(specifier, importer);
    return resolved && !resolved.external ? resolved.id : undefined;
  }
}

/** Under its own id, a compiled style sheet or asset would be compiled once more. */
const disguise = (id: string): string => `\0bundled:${Buffer.from(id).toString('base64url')}.js`;

function undisguise(id: string): string {
  const encoded = /^\0bundled:(.*)\.js$/.exec(id)?.[1];
  return encoded ? Buffer.from(encoded, 'base64url').toString() : id;
}

/** The build's code for a module of the app. Installed packages are left to Node. */
export function bundledCode(bundle: Bundle, id: string): string | undefined {
  return isInPackage(id) ? undefined : (bundle.modules.get(undisguise(id))?.code ?? undefined);
}

/** Makes a dev server resolve imports as the build did, and serve the build's code for the modules that it has. */
export function serveBundle(bundle: Bundle): Plugin {
  return {
    name: 'scopewell:bundle',
    enforce: 'pre',
    resolveId: {
      order: 'pre',
      async handler(specifier, importer) {
        if (undisguise(specifier) !== specifier) return specifier;
        if (!importer || importer.endsWith('.html') || isInPackage(importer)) return undefined;
        const id = await bundle.resolve(specifier, undisguise(importer));
        if (!id || isInPackage(id)) return undefined;
        return isScript(id) || !bundle.modules.has(id) ? id : disguise(id);
      },
    },
    load: {
      order: 'pre',
      // An emitted file has no URL until the chunks are rendered.
      handler: (id) => bundledCode(bundle, id)?.replaceAll(/import\.meta\.(ROLL(?:DOWN|UP)_FILE_URL_[\w$]+)/g, '"/$1"'),
    },
  };
}
