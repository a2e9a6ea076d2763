import {
  createLogger,
  loadConfigFromFile,
  mergeConfig,
  resolveConfig,
  type Plugin,
  type ResolvedConfig,
  type UserConfig,
} from 'vite';

/** Some of the project's plugins, with only the hooks that the check needs. */
export interface PluginSet {
  readonly plugins: Plugin[];
  /** The names of those that are the build's own instances. */
  readonly borrowed: readonly string[];
}

async function flatten(option: unknown): Promise<unknown[]> {
  const value = await option;
  return Array.isArray(value) ? (await Promise.all(value.map(flatten))).flat() : [value];
}

/** The other hooks would set a plugin up again for a dev server, or write files. */
function compilingHooks({ name, enforce, applyToEnvironment, resolveId, load, transform }: Plugin): Plugin {
  return { name, enforce, applyToEnvironment, resolveId, load, transform } as Plugin;
}

/** The project's plugins that compile modules. */
export async function compilingPlugins(userConfig: UserConfig, config: ResolvedConfig): Promise<Plugin[]> {
  const listed = await flatten(userConfig.plugins);
  return config.plugins.filter((each) => listed.includes(each) && (each.resolveId ?? each.load ?? each.transform));
}

/** New instances of the config file's plugins, set up for a build. Vite does the same for each environment of an app. */
async function loadAgain({ configFile, inlineConfig, mode, root, plugins }: ResolvedConfig): Promise<Plugin[]> {
  if (!configFile) return [];
  const env = { command: 'build', mode, isSsrBuild: !!inlineConfig.build?.ssr, isPreview: false } as const;
  const loaded = await loadConfigFromFile(env, configFile, root, 'silent', undefined, inlineConfig.configLoader);
  // A package that exports a plugin object gives the same one again.
  const fresh = (await flatten(loaded?.config.plugins)).filter((each) => !plugins.includes(each as Plugin));
  // Some plugins insist on a config file.
  const namesFile: Plugin = {
    name: 'scopewell:config-file',
    configResolved: { order: 'pre', handler: (config) => void Object.assign(config, { configFile }) },
  };
  const settings = {
    ...mergeConfig(loaded?.config ?? {}, inlineConfig),
    configFile: false as const,
    mode,
    logLevel: 'silent' as const,
    customLogger: createLogger('silent'),
    devtools: false,
    plugins: [namesFile, ...(fresh as Plugin[])],
  };
  return compilingPlugins(settings, await resolveConfig(settings, 'build', mode, 'production'));
}

/**
 * The sets to try in place of `own`, the build's instances. First come new instances alone: as they are, and then
 * started, since `buildStart` may clear files that the build has written. A plugin that cannot be made again, such as
 * one given to Vite's `build()`, is borrowed in the last set.
 */
export async function standInsFor(own: readonly Plugin[], config: ResolvedConfig): Promise<PluginSet[]> {
  if (!own.length) return [];
  const spare = await loadAgain(config).catch((): Plugin[] => []);
  const inline = await flatten(config.inlineConfig.plugins);
  const fresh: Plugin[] = [];
  const borrowed: string[] = [];
  const plugins = own.map((plugin) => {
    const at = inline.includes(plugin) ? -1 : spare.findIndex(({ name }) => name === plugin.name);
    const [twin] = at < 0 ? [] : spare.splice(at, 1);
    // Unlike the build's instance, a new one has yet to start.
    const standIn = twin
      ? ({ ...compilingHooks(twin), buildStart: twin.buildStart } as Plugin)
      : compilingHooks(plugin);
    if (twin) fresh.push(standIn);
    else borrowed.push(plugin.name);
    return standIn;
  });
  return [
    ...(fresh.some(({ buildStart }) => buildStart) ? [{ plugins: fresh.map(compilingHooks), borrowed: [] }] : []),
    ...(fresh.length ? [{ plugins: fresh, borrowed: [] }] : []),
    ...(borrowed.length ? [{ plugins, borrowed }] : []),
  ];
}
