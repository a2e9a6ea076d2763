// A plugin's instance belongs to the build: one more call of its hooks may change what it emits. So the wiring runs on
// the code that the build has already compiled, and Vite alone compiles the files that only the wiring imports. The
// project's plugins get a turn only if that fails.
import { existsSync } from 'node:fs';
import {
  createServer,
  type DevEnvironment,
  type Plugin,
  type ResolvedConfig,
  type Rolldown,
  type UserConfig,
} from 'vite';
import { Bundle, bundledCode, serveBundle } from './bundle.js';
import { check, type Failure } from './check.js';
import { ENVIRONMENT, environmentOptions } from './environment.js';
import { graphOfBundle } from './hooks/module-graph.js';
import { findDoubtfulRequests, type HookRequest } from './hooks/requests.js';

async function flatten(option: unknown): Promise<unknown[]> {
  const value = await option;
  return Array.isArray(value) ? (await Promise.all(value.map(flatten))).flat() : [value];
}

/**
 * The project's plugins, with only the hooks that compile a module. They are set up for the build that is
 * running, and their other hooks would set them up again for a dev server.
 */
async function borrowPlugins(userConfig: UserConfig, config: ResolvedConfig): Promise<Plugin[]> {
  const listed = await flatten(userConfig.plugins);
  return config.plugins
    .filter((plugin) => listed.includes(plugin) && (plugin.resolveId ?? plugin.load ?? plugin.transform))
    .map(({ name, enforce, applyToEnvironment, resolveId, load, transform }) => {
      return { name, enforce, applyToEnvironment, resolveId, load, transform } as Plugin;
    });
}

/** The same plugin, kept from the modules that it has already transformed. */
function outside(bundle: Bundle, plugin: Plugin): Plugin {
  if (!plugin.transform) return plugin;
  const hook = typeof plugin.transform === 'function' ? { handler: plugin.transform } : plugin.transform;
  return {
    ...plugin,
    transform: {
      ...hook,
      handler(code, id, options) {
        return bundledCode(bundle, id) === undefined ? hook.handler.call(this, code, id, options) : undefined;
      },
    },
  };
}

/** The check of one build. Its methods fail that build if the wiring does not pass. */
export class BuildCheck {
  readonly #file: string;
  readonly #userConfig: UserConfig;
  #requests: readonly HookRequest[] | undefined;
  #postponed: ((build: Rolldown.PluginContext) => Promise<void>) | undefined;

  constructor(file: string, userConfig: UserConfig) {
    this.#file = file;
    this.#userConfig = userConfig;
  }

  /** For when the modules are compiled, and Vite has not yet emptied the output folder. */
  async start(build: Rolldown.PluginContext, checksHooks: boolean): Promise<void> {
    const bundle = new Bundle(build);
    // A server's bundle lacks the browser's entry, and so the providers in it.
    if (checksHooks && build.environment.config.consumer === 'client') {
      this.#requests = await findDoubtfulRequests(graphOfBundle(bundle), this.#file);
    }
    const failure = await this.#run(build, [serveBundle(bundle)]);
    if (!failure) return;

    const plugins = await borrowPlugins(this.#userConfig, build.environment.getTopLevelConfig());
    // Wiring that did not load may well pass with the plugins, so they wait until the output is made.
    if (plugins.length && !failure.loaded && existsSync(this.#file)) {
      this.#postponed = (later) => this.#retry(later, bundle, plugins, failure);
    } else {
      await this.#retry(build, bundle, plugins, failure);
    }
  }

  /** For when the output is made, and not yet written. */
  async finish(build: Rolldown.PluginContext): Promise<void> {
    const postponed = this.#postponed;
    this.#postponed = undefined;
    await postponed?.(build);
  }

  async #retry(build: Rolldown.PluginContext, bundle: Bundle, plugins: Plugin[], first: Failure): Promise<void> {
    let failure: Failure | undefined = first;
    if (plugins.length) {
      const second = await this.#run(build, [serveBundle(bundle), ...plugins.map((each) => outside(bundle, each))]);
      if (second?.loaded !== false || !first.loaded) failure = second;
    }
    // Code that was compiled for browsers may not run in Node, and it has no source map for the stack.
    if (failure?.loaded === false) failure = await this.#run(build, plugins);
    if (failure) build.error(Object.assign(new Error(failure.message), { stack: failure.stack }));
  }

  /** Runs the wiring on a dev server that neither listens nor watches. */
  async #run(build: Rolldown.PluginContext, plugins: Plugin[]): Promise<Failure | undefined> {
    const { name, config } = build.environment;
    const server = await createServer({
      ...this.#userConfig,
      configFile: false,
      root: config.root,
      mode: config.mode,
      logLevel: 'silent',
      devtools: false,
      plugins,
      server: { middlewareMode: true, ws: false, watch: null },
      optimizeDeps: { noDiscovery: true },
      environments: { [ENVIRONMENT]: environmentOptions(this.#userConfig, name) },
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
