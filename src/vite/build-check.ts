import { existsSync } from 'node:fs';
import { createServer, type DevEnvironment, type Plugin, type ResolvedConfig, type UserConfig } from 'vite';
import { check, type Failure } from './check.js';
import { ENVIRONMENT, environmentOptions } from './environment.js';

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
    .filter((plugin) => listed.includes(plugin))
    .map(({ name, enforce, applyToEnvironment, resolveId, load, transform }) => {
      return { name, enforce, applyToEnvironment, resolveId, load, transform } as Plugin;
    });
}

/** Checks the wiring during a build, on a dev server that neither listens nor watches. `files` is what it read. */
export async function checkForBuild(
  file: string,
  userConfig: UserConfig,
  config: ResolvedConfig,
): Promise<{ failure: Failure | undefined; files: string[] }> {
  const server = await createServer({
    ...userConfig,
    configFile: false,
    root: config.root,
    mode: config.mode,
    logLevel: 'silent',
    devtools: false,
    plugins: await borrowPlugins(userConfig, config),
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
    environments: { [ENVIRONMENT]: environmentOptions(userConfig) },
  });
  try {
    const environment = server.environments[ENVIRONMENT] as DevEnvironment;
    const failure = await check(file, environment);
    const read = [...environment.moduleGraph.fileToModulesMap.keys()].filter((path) => existsSync(path));
    return { failure, files: [file, ...read] };
  } finally {
    await server.close();
  }
}
