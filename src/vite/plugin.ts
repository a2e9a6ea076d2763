// The plugin only starts checks and shows their results. Each check runs in a process of its own, so that neither the
// app's code nor one more call of a plugin's hook can change what the build writes.
//
//   job        the plain data that a check is given, and what it answers
//   check      starts and ends that process
//   dev-check  checks again after an edit, and keeps the overlay in step
//   child/     loads the config file anew, and runs the wiring file
//   hooks/     reads the app's source for hooks that are out of scope
import { version, type Plugin, type ResolvedConfig } from 'vite';
import { isPlainObject, warnOfUnknownOptions } from '../core/internal.js';
import { IS_CHECKING, startCheck, type Check } from './check.js';
import { DevCheck } from './dev-check.js';
import { jobFor } from './job.js';

/** The options of the Vite plugin. */
export interface ScopewellOptions {
  /** A file, relative to Vite's root, whose default export is a function that returns problems or a promise of them. */
  readonly verify: string;
  /** Also reports each hook or loader that asks for an id which is not in scope there. Off unless you set it. */
  readonly hooks?: boolean | undefined;
}

function checkOptions(options: ScopewellOptions): void {
  // In any mode: this code is in no bundle, and a misspelt option would leave a production build unchecked.
  if (isPlainObject(options)) warnOfUnknownOptions('scopewell()', options, ['verify', 'hooks']);
  if (typeof options?.verify !== 'string' || !options.verify) {
    throw new TypeError(
      "scopewell() needs the path of the wiring file, as in scopewell({ verify: './src/wiring.ts' }).",
    );
  }
  if (options.hooks !== undefined && typeof options.hooks !== 'boolean') {
    throw new TypeError('The option "hooks" of scopewell() must be true or false.');
  }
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
  if (Number.parseInt(version, 10) < 8) {
    throw new Error(
      `scopewell/vite needs Vite 8 or later, but this is Vite ${version}. Upgrade Vite, or remove the plugin and call verify() in a test.`,
    );
  }
  checkOptions(options);
  // A check loads the config file too, and must not start another.
  if (process.env[IS_CHECKING]) return { name: 'scopewell' };

  // While a server restarts, the old one and the new one can share this plugin.
  const devChecks = new WeakMap<ResolvedConfig, DevCheck>();
  const buildChecks = new WeakMap<object, Check>();

  return {
    name: 'scopewell',

    configureServer(server) {
      if (!isVitest(server.config)) devChecks.set(server.config, new DevCheck(server, options));
    },

    buildStart: {
      order: 'pre',
      sequential: true,
      async handler() {
        const { environment } = this;
        if (environment.mode !== 'build') return devChecks.get(environment.getTopLevelConfig())?.start();
        // The bundler starts again for each output, with the same modules.
        if (buildChecks.has(environment) && !this.meta.watchMode) return;
        const check = startCheck(await jobFor(environment, options));
        buildChecks.set(environment, check);
        // A plugin may clear its folder when it starts, so the build's own instance has to start last.
        await check.started;
      },
    },

    // Vite has not yet emptied the output folder.
    async buildEnd(error) {
      const { environment } = this;
      if (environment.mode !== 'build') return devChecks.get(environment.getTopLevelConfig())?.close();
      const check = buildChecks.get(environment);
      if (error) buildChecks.delete(environment);
      if (!check || error) return check?.stop();
      const { failure, files, printed } = await check.result;
      for (const file of files) this.addWatchFile(file);
      for (const text of printed.splice(0)) this.warn(text);
      if (failure) this.error(Object.assign(new Error(failure.message), { stack: failure.stack ?? '' }));
    },
  };
}
