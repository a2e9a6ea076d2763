// A plugin's instance belongs to the build: one more call of its hooks may change what it emits. So the wiring runs on
// the code that the build has already compiled, and Vite alone compiles the files that only the wiring imports. The
// project's plugins get a turn only if that fails, since such a file may need them, and then as new instances.
import { existsSync } from 'node:fs';
import {
  createLogger,
  createServer,
  type DevEnvironment,
  type Plugin,
  type Rolldown,
  type UserConfig,
  mergeConfig,
} from 'vite';
import { Bundle } from './bundle.js';
import { check, type Failure } from './check.js';
import { ENVIRONMENT, optionsForWiring } from './environment.js';
import { graphOfBundle } from './hooks/module-graph.js';
import { findDoubtfulRequests, type HookRequest } from './hooks/requests.js';
import { compilingPlugins, standInsFor } from './project-plugins.js';
import { BundleServer } from './serve-bundle.js';

/** Runs the wiring with the project's plugins, until it passes. `before` is how it failed without them. */
async function retryWith(
  own: readonly Plugin[],
  build: Rolldown.PluginContext,
  before: Failure,
  run: (plugins: Plugin[]) => Promise<Failure | undefined>,
): Promise<Failure | undefined> {
  let failure = before;
  for (const { plugins, borrowed } of await standInsFor(own, build.environment.getTopLevelConfig())) {
    // A plugin's `buildStart` may throw outside a real build.
    const next = await run(plugins).catch(() => failure);
    if (!next) {
      if (borrowed.length) build.warn(describeBorrowing(borrowed));
      return undefined;
    }
    if (next.loaded || !failure.loaded) failure = next;
  }
  return failure;
}

function describeBorrowing(names: readonly string[]): string {
  return (
    `The wiring needs a plugin, so the check called this build's own instances of ${names.join(', ')}. ` +
    "One that keeps state may now write other output. Create them in Vite's config file, and the check makes its own."
  );
}

function failIf(build: Rolldown.PluginContext, failure: Failure | undefined): void {
  if (failure) build.error(Object.assign(new Error(failure.message), { stack: failure.stack }));
}

/** The check of one build. Its methods fail that build if the wiring does not pass. */
export class BuildCheck {
  readonly #file: string;
  readonly #userConfig: UserConfig;
  #requests: readonly HookRequest[] | undefined;
  #postponed: ((build: Rolldown.PluginContext) => Promise<Failure | undefined>) | undefined;

  constructor(file: string, userConfig: UserConfig) {
    this.#file = file;
    this.#userConfig = userConfig;
  }

  /** For when the modules are compiled, and Vite has not yet emptied the output folder. */
  async start(build: Rolldown.PluginContext, checksHooks: boolean): Promise<void> {
    const bundle = new Bundle(build);
    // A server's bundle lacks the browser's entry, and so the providers in it.
    if (checksHooks && build.environment.config.consumer === 'client') {
      this.#requests = await findDoubtfulRequests(
        graphOfBundle(bundle, !!build.environment.config.build.lib),
        this.#file,
      );
    }
    const bundled = new BundleServer(bundle);
    const first = await this.#run(build, bundled);
    if (!first) return;

    const own = await compilingPlugins(this.#userConfig, build.environment.getTopLevelConfig());
    // The problems are most likely real, and the last build's output should outlive them.
    if (first.loaded)
      return failIf(build, await retryWith(own, build, first, (each) => this.#run(build, bundled, each)));

    // Code that was compiled for browsers may not run in Node, and it has no source map for the stack.
    const fromSource = await this.#run(build);
    if (!fromSource || !own.length || !existsSync(this.#file)) return failIf(build, fromSource);
    // Wiring that did not load may well pass with the plugins. They wait until the output is made, because even a new
    // instance may share state with the build's.
    this.#postponed = (later) =>
      retryWith(own, later, fromSource, async (plugins) => {
        const second = await this.#run(later, bundled, plugins);
        if (second?.loaded !== false) return second;
        return second.message === fromSource.message ? fromSource : this.#run(later, undefined, plugins);
      });
  }

  /** For when the output is made, and not yet written. */
  async finish(build: Rolldown.PluginContext): Promise<void> {
    const postponed = this.#postponed;
    this.#postponed = undefined;
    failIf(build, await postponed?.(build));
  }

  /** Runs the wiring on a dev server that neither listens nor watches. Without `bundled`, it compiles the source. */
  async #run(
    build: Rolldown.PluginContext,
    bundled?: BundleServer,
    plugins: Plugin[] = [],
  ): Promise<Failure | undefined> {
    const { config } = build.environment;
    const define = { ...config.build.rolldownOptions.transform?.define, ...config.define };
    const options = optionsForWiring({ resolve: config.resolve, define }, this.#userConfig);
    const server = await createServer({
      ...this.#userConfig,
      configFile: false,
      root: config.root,
      mode: config.mode,
      logLevel: 'silent',
      customLogger: createLogger('silent'),
      devtools: false,
      plugins: bundled ? [bundled.plugin(), ...plugins.map((plugin) => bundled.keepOut(plugin))] : plugins,
      server: { middlewareMode: true, ws: false, watch: null },
      optimizeDeps: { noDiscovery: true },
      environments: { [ENVIRONMENT]: mergeConfig(options, { resolve: { noExternal: bundled?.packages } }) },
    });
    try {
      const environment = server.environments[ENVIRONMENT] as DevEnvironment;
      const ssr = config.consumer === 'server';
      const failure = await check(this.#file, environment, { ssr, requests: this.#requests });
      const read = [...environment.moduleGraph.fileToModulesMap.keys()].filter(
        (path) => !path.includes('\0') && existsSync(path),
      );
      for (const path of [this.#file, ...read]) build.addWatchFile(path);
      return failure;
    } finally {
      await server.close();
    }
  }
}
