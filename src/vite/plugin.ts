import { resolve } from 'node:path';
import type { DevEnvironment, EnvironmentOptions, Plugin, ResolvedConfig, Rolldown, UserConfig } from 'vite';
import { isPlainObject, warnOfUnknownOptions } from '../core/internal.js';
import { BrowserBuilds, browserBuildsPlugin } from './browser-builds.js';
import { checkBuild, type PendingCheck } from './build-check.js';
import { clientModules } from './client-modules.js';
import { DevCheck } from './dev-check.js';
import { ENVIRONMENT, optionsForWiring } from './environment.js';
import { ServedGraph } from './hooks/module-graph.js';

/** The options of the Vite plugin. */
export interface ScopewellOptions {
  /** A file, relative to Vite's root, whose default export is a function that returns problems or a promise of them. */
  readonly verify: string;
  /** Also reports each hook in the app that asks for an id which nothing supplies. Off unless you set it. */
  readonly hooks?: boolean | undefined;
}

function isVitest({ plugins }: ResolvedConfig): boolean {
  return plugins.some(({ name }) => name.startsWith('vitest:'));
}

/**
 * Checks the app's wiring. Any problem fails `vite build`, and shows in the dev server's overlay until it
 * is mended.
 *
 * @example
 * export default defineConfig({ plugins: [react(), scopewell({ verify: './src/wiring.ts', hooks: true })] });
 */
export function scopewell(options: ScopewellOptions): Plugin {
  // In any mode: this code is in no bundle, and a misspelt option would leave a production build unchecked.
  if (isPlainObject(options)) warnOfUnknownOptions('scopewell()', options, ['verify', 'hooks']);
  if (typeof options?.verify !== 'string' || !options.verify) {
    throw new TypeError(
      "scopewell() needs the path of the wiring file, as in scopewell({ verify: './src/wiring.ts' }).",
    );
  }
  const { hooks = false } = options;
  if (typeof hooks !== 'boolean') throw new TypeError('The option "hooks" of scopewell() must be true or false.');

  const wiringFile = ({ root }: ResolvedConfig): string => resolve(root, options.verify);
  let userConfig: UserConfig;
  let client: EnvironmentOptions = {};
  // While a server restarts, the old one and the new one can share this plugin.
  const devChecks = new WeakMap<ResolvedConfig, DevCheck>();
  const clients = new WeakMap<ResolvedConfig, DevEnvironment>();
  const browserBuilds = new WeakMap<ResolvedConfig, BrowserBuilds>();
  // The environments whose build has been checked, each with what is left to do.
  const buildChecks = new WeakMap<object, PendingCheck | undefined>();

  const plugin: Plugin = {
    name: 'scopewell',

    applyToEnvironment(environment) {
      if (environment.name !== ENVIRONMENT) return true;
      const config = environment.getTopLevelConfig();
      // Vite warns of the hooks that are not for one environment.
      const { name, buildStart, hotUpdate, buildEnd } = plugin;
      return [
        { name, buildStart, hotUpdate, buildEnd } as Plugin,
        browserBuildsPlugin(() => browserBuilds.get(config)),
        clientModules(() => clients.get(config)),
      ];
    },

    config: {
      order: 'post',
      handler(config, { command, isPreview }) {
        userConfig = config;
        return command === 'serve' && !isPreview
          ? { environments: { [ENVIRONMENT]: { consumer: 'server' } } }
          : undefined;
      },
    },

    configEnvironment: {
      // After other plugins have added to the client's options.
      order: 'post',
      handler(name, environment) {
        if (name === 'client') client = environment;
        return name === ENVIRONMENT ? optionsForWiring(client, userConfig) : undefined;
      },
    },

    configureServer({ config, environments }) {
      const environment = environments[ENVIRONMENT];
      if (environment && !isVitest(config)) {
        clients.set(config, environments.client);
        const file = wiringFile(config);
        const app = hooks ? new ServedGraph(environments.client, environment, file) : undefined;
        const builds = new BrowserBuilds(environments.client, environment);
        browserBuilds.set(config, builds);
        devChecks.set(config, new DevCheck(file, environment, environments.client.hot, builds, app));
      }
    },

    buildStart() {
      devChecks.get(this.environment.getTopLevelConfig())?.start();
    },

    hotUpdate: {
      // After `import.meta.glob` has added the importers of a new or deleted file.
      order: 'post',
      handler({ file, modules, server }) {
        if (this.environment.name !== ENVIRONMENT) return undefined;
        devChecks.get(server.config)?.fileChanged(file, modules);
        // Nothing in this environment keeps running, so Vite has nothing to update or to log.
        return [];
      },
    },

    async buildEnd(error) {
      const config = this.environment.getTopLevelConfig();
      if (config.command === 'serve') return devChecks.get(config)?.close();
      // The bundler compiles the same modules again for each output.
      if (error || (buildChecks.has(this.environment) && !this.meta.watchMode)) return;
      const settings = { file: wiringFile(config), userConfig, checksHooks: hooks };
      buildChecks.set(this.environment, await checkBuild(this, settings));
    },

    // Added here, it comes after every other plugin, whatever their order in the config.
    options(input) {
      const { environment } = this;
      if (environment?.mode !== 'build') return undefined;
      buildChecks.delete(environment);
      // Vite passes the outputs along with the input.
      let outputsLeft = [(input as Rolldown.RolldownOptions).output].flat().length;
      const last: Plugin = {
        name: 'scopewell',
        generateBundle: {
          order: 'post',
          async handler() {
            // In watch mode no output is the last, so each is checked in full.
            const isLast = --outputsLeft <= 0 || this.meta.watchMode;
            await buildChecks.get(environment)?.afterOutput(Object.assign(this, { environment }), isLast);
          },
        },
      };
      return { ...input, plugins: [input.plugins, last] };
    },
  };
  return plugin;
}
