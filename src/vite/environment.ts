import { defaultExternalConditions, defaultServerConditions, type EnvironmentOptions, type UserConfig } from 'vite';

/** The Vite environment that compiles the wiring for Node. Having its own leaves the app's module graphs alone. */
export const ENVIRONMENT = 'scopewell';

/** They say where code runs. The wiring runs in Node, where a package's build for browsers may not load. */
const PLATFORM_CONDITIONS = new Set([...defaultServerConditions, 'browser', 'worker']);

/** The thread that runs the wiring answers these; see `RunOptions.seesBrowser`. */
const BROWSER_TESTS = {
  'typeof window': 'globalThis.__scopewellTypeof.window',
  'typeof document': 'globalThis.__scopewellTypeof.document',
};

/** Compiles for Node, with the `define` and the custom conditions of `app`, the environment that is judged. */
export function optionsForWiring(
  app: Pick<EnvironmentOptions, 'define' | 'resolve'>,
  config: UserConfig,
): EnvironmentOptions {
  const server = config.environments?.ssr?.resolve;
  const custom = app.resolve?.conditions?.filter((name) => !PLATFORM_CONDITIONS.has(name)) ?? [];
  return {
    consumer: 'server',
    define: { ...BROWSER_TESTS, ...app.define },
    resolve: {
      conditions: [...defaultServerConditions, ...custom],
      externalConditions: [...defaultExternalConditions, ...custom],
      // A package that only Vite can load is listed here, as it would be for a server.
      noExternal: config.ssr?.noExternal ?? server?.noExternal ?? [],
      external: config.ssr?.external ?? server?.external ?? [],
    },
  };
}
