import { existsSync } from 'node:fs';
import {
  createLogger,
  createServer,
  isCSSRequest,
  mergeConfig,
  type DevEnvironment,
  type EnvironmentOptions,
  type Plugin,
  type UserConfig,
} from 'vite';
import { check, type Failure } from './check.js';
import { ENVIRONMENT } from './environment.js';
import type { HookRequest } from './hooks/requests.js';
import { portable } from './isolation/inline-config.js';
import { BundleServer, type ServedBundle } from './serve-bundle.js';

/** What to check for one build. It is plain data, so that another process can take it. */
export interface Subject {
  readonly file: string;
  readonly root: string;
  readonly mode: string;
  readonly ssr: boolean;
  readonly requests: readonly HookRequest[] | undefined;
  readonly environment: EnvironmentOptions;
}

/** What came of one or more tries with plugins. */
export interface Retried {
  /** The most telling failure so far, unless the wiring passed. */
  readonly failure: Failure | undefined;
  /** Why a try could not be made. */
  readonly obstacle?: string | undefined;
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs a build's wiring, each time on a new dev server that neither listens nor watches. */
export class WiringRunner {
  /** The files that the runs have read. */
  readonly files = new Set<string>();
  readonly #subject: Subject;
  readonly #userConfig: UserConfig;
  readonly #bundled: BundleServer;

  constructor(subject: Subject, userConfig: UserConfig, bundle: ServedBundle) {
    this.#subject = subject;
    this.#userConfig = userConfig;
    this.#bundled = new BundleServer(bundle);
    this.files.add(subject.file);
  }

  /** Whether a run has compiled a style sheet, and so may need the project's PostCSS plugins and `css` functions. */
  get hasMetStyles(): boolean {
    return [...this.files].some(isCSSRequest);
  }

  /** Runs it on the code that the build has compiled. Without `plugins`, it uses no code of the project's config. */
  onBundle(plugins?: Plugin[]): Promise<Failure | undefined> {
    const bundled = this.#bundled;
    const kept = plugins?.map((plugin) => bundled.keepOut(plugin)) ?? [];
    return this.#run({ ...this.#settings(!!plugins), plugins: [bundled.plugin(), ...kept] }, bundled.packages);
  }

  /** Code that was compiled for browsers may not run in Node, and it has no source map for the stack. */
  onSource(plugins?: Plugin[]): Promise<Failure | undefined> {
    return this.#run({ ...this.#settings(!!plugins), plugins: plugins ?? [] }, []);
  }

  #settings(withStyleCode: boolean): UserConfig {
    const settings = this.#userConfig;
    if (withStyleCode) return settings;
    // Inline PostCSS options keep Vite from looking for a config file.
    return { ...settings, css: { ...portable({ css: settings.css ?? {} }).css, postcss: {} } };
  }

  /** Tries each set of plugins until the wiring passes. `before` is how it failed without them. */
  async retry(sets: readonly Plugin[][], before: Failure): Promise<Retried> {
    let failure = before;
    let obstacle: string | undefined;
    for (const plugins of sets) {
      try {
        let next = await this.onBundle(plugins);
        if (!before.loaded && next?.loaded === false) {
          next = next.message === before.message ? before : await this.onSource(plugins);
        }
        if (!next) return { failure: undefined };
        if (next.loaded || !failure.loaded) failure = next;
      } catch (error) {
        // A plugin's `buildStart` may throw outside a real build.
        obstacle = messageOf(error);
      }
    }
    return { failure, obstacle };
  }

  async #run(settings: UserConfig, noExternal: string[]): Promise<Failure | undefined> {
    const { file, root, mode, ssr, requests, environment: options } = this.#subject;
    const server = await createServer({
      ...settings,
      configFile: false,
      root,
      mode,
      logLevel: 'silent',
      customLogger: createLogger('silent'),
      devtools: false,
      server: { middlewareMode: true, ws: false, watch: null },
      optimizeDeps: { noDiscovery: true },
      environments: { [ENVIRONMENT]: mergeConfig(options, { resolve: { noExternal } }) },
    });
    try {
      const environment = server.environments[ENVIRONMENT] as DevEnvironment;
      const failure = await check(file, environment, { ssr, requests });
      for (const path of environment.moduleGraph.fileToModulesMap.keys()) {
        if (!path.includes('\0') && existsSync(path)) this.files.add(path);
      }
      return failure;
    } finally {
      await server.close();
    }
  }
}
