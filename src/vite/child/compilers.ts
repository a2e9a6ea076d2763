import { register } from 'node:module';
import {
  createLogger,
  createServer,
  defaultExternalConditions,
  defaultServerConditions,
  defaultServerMainFields,
  loadConfigFromFile,
  mergeAlias,
  mergeConfig,
  parseSync,
  resolveConfig,
  type DevEnvironment,
  type EnvironmentOptions,
  type InlineConfig,
  type Plugin,
  type UserConfig,
} from 'vite';
import { listedPlugins, type Job } from '../job.js';
import { findPluginPackages } from '../module-ids.js';

/** Two Vite environments that compile the app's files to run in this process. */
export interface Compilers {
  /** Takes the files that the app gets, and answers `typeof window` as the app is answered. */
  readonly forApp: DevEnvironment;
  readonly forNode: DevEnvironment;
}

/** They say where code runs. An installed package is loaded by Node, where its build for browsers may not work. */
const PLATFORM_CONDITIONS = new Set([...defaultServerConditions, 'browser', 'worker']);
const IN_BROWSER = { 'typeof window': '"object"', 'typeof document': '"object"' };

/** Vite's module runner cannot run CommonJS, such as React under `ssr.noExternal: true`. This hands it to Node. */
const commonJs: Plugin = {
  name: 'scopewell:commonjs',
  transform: {
    filter: { id: /^[^\0?]*\.c?js$/, code: /\bmodule\.exports\b|\bexports\.|\brequire\(/ },
    handler(code, file) {
      if (parseSync(file, code).module.hasModuleSyntax) return undefined;
      // Node's `import` finds only the exports that it can see in the text. A bundler, like this, gives them all.
      return `
        import { createRequire } from 'node:module';
        const exported = createRequire(${JSON.stringify(file)})(${JSON.stringify(file)});
        export default exported;
        for (const key of Object.getOwnPropertyNames(Object(exported))) {
          if (key !== 'default') Object.defineProperty(__vite_ssr_exports__, key, { enumerable: true, get: () => exported[key] });
        }`;
    },
  },
};

/** A plain style sheet exports nothing, and can be slow to compile. */
const skipStyles: Plugin = {
  name: 'scopewell:styles',
  load: { order: 'pre', filter: { id: /^[^\0?]*(?<!\.module)\.(css|less|s[ac]ss|styl)$/ }, handler: () => '' },
};

/** Sets up new instances of the config file's plugins, as the build or the dev server did its own. */
async function loadProject(job: Job, quiet: InlineConfig): Promise<[UserConfig, Plugin[]]> {
  const { command, configFile, inlineConfig, mode, root } = job.config;
  const env = { command, mode, isSsrBuild: !!inlineConfig.build?.ssr, isPreview: false };
  const loaded = configFile
    ? await loadConfigFromFile(env, configFile, root, 'silent', undefined, inlineConfig.configLoader)
    : null;
  let userConfig: UserConfig = {};
  const observer: Plugin = {
    name: 'scopewell:config',
    enforce: 'post',
    config: { order: 'post', handler: (config) => void (userConfig = config) },
    // Some plugins insist on a config file.
    configResolved: { order: 'pre', handler: (config) => void Object.assign(config, { configFile }) },
  };
  const listed = await listedPlugins(loaded?.config.plugins);
  const settings = { ...mergeConfig(loaded?.config ?? {}, inlineConfig), ...quiet, plugins: [listed, observer] };
  const config = await resolveConfig(settings, command, mode, process.env['NODE_ENV']);
  const ofApp = config.environments[job.environment]?.plugins ?? config.plugins;

  // The other hooks would set a plugin up again for a server, or write files.
  const plugins = listed
    .filter((plugin) => config.plugins.includes(plugin))
    .flatMap((plugin) => {
      const { name, enforce, applyToEnvironment, buildStart, resolveId, load, transform } = plugin;
      const serves = { name, enforce, buildStart, resolveId, load };
      if (!applyToEnvironment) return { ...serves, transform };
      if (command === 'build' && ofApp.includes(plugin)) return { ...serves, transform };
      // On the dev server, one for the browser alone only serves its modules. A transform like Fast Refresh needs a page.
      return ofApp.includes(plugin)
        ? [serves, { name, enforce, applyToEnvironment, transform }]
        : { ...serves, applyToEnvironment, transform };
    });
  return [userConfig, plugins as Plugin[]];
}

/** Node resolves what one installed package imports from another. As a flag, these would apply to the config too. */
function addNodeConditions(custom: readonly string[]): void {
  const hook = `export const resolve = (specifier, context, next) =>
    next(specifier, { ...context, conditions: [...context.conditions, ...${JSON.stringify(custom)}] });`;
  if (custom.length) register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

/** Starts a dev server that neither listens nor watches, with the project's settings and plugins. */
export async function createCompilers(job: Job): Promise<Compilers> {
  const { root, mode } = job.config;
  const quiet: InlineConfig = {
    root,
    mode,
    configFile: false,
    logLevel: 'silent',
    customLogger: createLogger('silent'),
    devtools: false,
  };
  const [userConfig, plugins] = await loadProject(job, quiet);
  const custom = job.resolve.conditions.filter((name) => !PLATFORM_CONDITIONS.has(name));
  // A package that holds modules is part of the wiring, so it is compiled as the app's own files are.
  const noExternal = job.resolve.noExternal === true || [job.resolve.noExternal, findPluginPackages(root)].flat();
  const environment = (define: object, resolve: object): EnvironmentOptions => ({
    consumer: 'server',
    define: { ...define, ...job.define },
    resolve: { ...job.resolve, noExternal, externalConditions: [...defaultExternalConditions, ...custom], ...resolve },
  });
  const { environments } = await createServer({
    ...userConfig,
    ...quiet,
    plugins: [skipStyles, plugins, commonJs],
    resolve: { ...userConfig.resolve, alias: mergeAlias(userConfig.resolve?.alias, job.alias) ?? [] },
    server: { middlewareMode: true, ws: false, watch: null, preTransformRequests: false },
    // The dev server's cache of dependencies is not ours to write.
    optimizeDeps: { noDiscovery: true },
    ssr: {},
    environments: {
      scopewell: environment(job.isServer ? {} : IN_BROWSER, {}),
      scopewell_node: environment(
        {},
        { conditions: [...defaultServerConditions, ...custom], mainFields: [...defaultServerMainFields] },
      ),
    },
  });
  addNodeConditions(custom);
  return { forApp: environments['scopewell'], forNode: environments['scopewell_node'] } as Compilers;
}
