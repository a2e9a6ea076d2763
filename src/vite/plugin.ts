import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig, UserConfig } from 'vite';
import { checkForBuild } from './build-check.js';
import { DevCheck } from './dev-check.js';
import { ENVIRONMENT, environmentOptions } from './environment.js';

/** The options of the Vite plugin. */
export interface ScopewellOptions {
  /** A file, relative to Vite's root, whose default export is a function that returns problems or a promise of them. */
  readonly verify: string;
}

function isVitest({ plugins }: ResolvedConfig): boolean {
  return plugins.some(({ name }) => name.startsWith('vitest:'));
}

/**
 * Checks the app's wiring. Any problem fails `vite build`, and shows in the dev server's overlay until it
 * is mended.
 *
 * @example
 * export default defineConfig({ plugins: [react(), scopewell({ verify: './src/wiring.ts' })] });
 */
export function scopewell(options: ScopewellOptions): Plugin {
  if (typeof options?.verify !== 'string' || !options.verify) {
    throw new TypeError(
      "scopewell() needs the path of the wiring file, as in scopewell({ verify: './src/wiring.ts' }).",
    );
  }
  const wiringFile = ({ root }: ResolvedConfig): string => resolve(root, options.verify);
  let userConfig: UserConfig;
  // While a server restarts, the old one and the new one can share this plugin.
  const devChecks = new WeakMap<ResolvedConfig, DevCheck>();

  return {
    name: 'scopewell',

    config: {
      order: 'post',
      handler(config, { command, isPreview }) {
        userConfig = config;
        return command === 'serve' && !isPreview
          ? { environments: { [ENVIRONMENT]: environmentOptions(config) } }
          : undefined;
      },
    },

    configureServer({ config, environments }) {
      const environment = environments[ENVIRONMENT];
      if (environment && !isVitest(config)) {
        devChecks.set(config, new DevCheck(wiringFile(config), environment, environments.client.hot));
      }
    },

    buildStart() {
      devChecks.get(this.environment.getTopLevelConfig())?.start();
    },

    hotUpdate: {
      // After `import.meta.glob` has added the importers of a new or deleted file.
      order: 'post',
      handler({ modules, server }) {
        if (this.environment.name !== ENVIRONMENT) return undefined;
        devChecks.get(server.config)?.fileChanged(modules);
        // Nothing in this environment keeps running, so Vite has nothing to update or to log.
        return [];
      },
    },

    async buildEnd(error) {
      const config = this.environment.getTopLevelConfig();
      if (config.command === 'serve') return devChecks.get(config)?.close();
      if (error) return;
      const { failure, files } = await checkForBuild(wiringFile(config), userConfig, config);
      for (const file of files) this.addWatchFile(file);
      if (failure) this.error(Object.assign(new Error(failure.message), { stack: failure.stack }));
    },
  };
}
