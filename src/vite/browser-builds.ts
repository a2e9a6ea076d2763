import { isAbsolute } from 'node:path';
import { createIdResolver, type DevEnvironment, type Plugin } from 'vite';
import { isInPackage } from './module-ids.js';

/**
 * Makes the dev server's check take the file that the browser gets, where the app or a workspace's package has
 * another for Node: by the `browser` condition, the `browser` field or `resolve.mainFields`.
 */
export class BrowserBuilds {
  readonly #client: DevEnvironment;
  readonly #wiring: DevEnvironment;
  /** Vite's answer without the project's plugins. Asking the client itself would make it optimise dependencies. */
  readonly #resolveAlone: ReturnType<typeof createIdResolver>;
  #isOn = true;
  #isUsed = false;

  constructor(client: DevEnvironment, wiring: DevEnvironment) {
    this.#client = client;
    this.#wiring = wiring;
    this.#resolveAlone = createIdResolver(client.getTopLevelConfig());
  }

  /** Whether any import has led to another file than it would in Node. */
  get isUsed(): boolean {
    return this.#isUsed;
  }

  /** Turns to the browser's files, or to Node's. */
  turn(isOn: boolean): void {
    if (isOn !== this.#isOn) this.#wiring.moduleGraph.invalidateAll();
    this.#isOn = isOn;
  }

  /** The browser's file for an import, if Node's is another. `withPlugins` gives the answer of the wiring's plugins. */
  async resolve(
    specifier: string,
    importer: string,
    withPlugins: () => Promise<{ id: string } | null>,
  ): Promise<string | undefined> {
    if (!this.#isOn || isAbsolute(specifier) || isInPackage(importer)) return undefined;
    const alone = (environment: DevEnvironment): Promise<string | undefined> =>
      this.#resolveAlone(environment, specifier, importer).catch(() => undefined);
    const forBrowser = await alone(this.#client);
    if (!forBrowser || !isAbsolute(forBrowser) || isInPackage(forBrowser)) return undefined;
    const forNode = await alone(this.#wiring);
    if (forBrowser === forNode) return undefined;
    const chosen = await withPlugins().catch(() => null);
    // A plugin's choice holds in the browser too.
    if (chosen && chosen.id !== forNode) return undefined;
    this.#isUsed = true;
    return forBrowser;
  }
}

/** The plugin for the wiring's environment, which exists before the `BrowserBuilds` does. */
export function browserBuildsPlugin(get: () => BrowserBuilds | undefined): Plugin {
  return {
    name: 'scopewell:browser-builds',
    resolveId: {
      order: 'pre',
      handler(specifier, importer, options) {
        const withPlugins = () => this.resolve(specifier, importer, { ...options, skipSelf: true });
        return importer ? get()?.resolve(specifier, importer, withPlugins) : undefined;
      },
    },
  };
}
