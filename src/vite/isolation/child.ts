// The entry of the process that retry.ts starts. That file also ends it.
import { createLogger, loadConfigFromFile, mergeConfig, resolveConfig, type Plugin, type UserConfig } from 'vite';
import { compilingHooks, compilingPlugins } from '../project-plugins.js';
import { messageOf, WiringRunner } from '../wiring-runner.js';
import { killTree } from './kill-tree.js';
import type { Job, Report, ToBuild, ToChild } from './messages.js';

const waiting = new Map<number, (id: string | undefined) => void>();
let lastQuestion = 0;

function send(message: ToBuild): void {
  process.channel?.ref();
  process.send?.(message);
}

function resolve(specifier: string, importer: string): Promise<string | undefined> {
  send({ question: ++lastQuestion, specifier, importer });
  return new Promise((settle) => waiting.set(lastQuestion, settle));
}

/** Sets the config file's plugins up for a build, as Vite does for each environment of an app. */
async function loadProject({ configFile, inlineConfig, subject }: Job): Promise<[UserConfig, Plugin[]]> {
  const { mode, root } = subject;
  const env = { command: 'build', mode, isSsrBuild: !!inlineConfig.build?.ssr, isPreview: false } as const;
  const loaded = await loadConfigFromFile(env, configFile, root, 'silent', undefined, inlineConfig.configLoader);
  let userConfig: UserConfig = {};
  const observer: Plugin = {
    name: 'scopewell:config',
    enforce: 'post',
    config: { order: 'post', handler: (config) => void (userConfig = config) },
    // Some plugins insist on a config file.
    configResolved: { order: 'pre', handler: (config) => void Object.assign(config, { configFile }) },
  };
  const settings = {
    ...mergeConfig(loaded?.config ?? {}, inlineConfig),
    configFile: false as const,
    root,
    mode,
    logLevel: 'silent' as const,
    customLogger: createLogger('silent'),
    devtools: false,
    plugins: [loaded?.config.plugins, observer],
  };
  const config = await resolveConfig(settings, 'build', mode, 'production');
  return [userConfig, await compilingPlugins(settings, config)];
}

async function run(job: Job): Promise<Report> {
  process.argv = job.argv;
  const [userConfig, plugins] = await loadProject(job);
  const sets = [plugins.map(compilingHooks)];
  // Only if need be, since `buildStart` may clear files that the build has written.
  if (plugins.some(({ buildStart }) => buildStart)) {
    sets.push(plugins.map((plugin) => ({ ...compilingHooks(plugin), buildStart: plugin.buildStart }) as Plugin));
  }
  const runner = new WiringRunner(job.subject, userConfig, { modules: job.modules, resolve });
  const { failure, obstacle } = await runner.retry(sets, job.before);
  const absent = job.names.filter((name) => !plugins.some((plugin) => plugin.name === name));
  const shortfall = absent.length ? `Loaded again, that file left out ${absent.join(', ')}.` : undefined;
  return { failure, obstacle: obstacle ?? shortfall, files: [...runner.files] };
}

function start(job: Job): void {
  const giveUp = (obstacle: string): void => send({ report: { failure: job.before, obstacle, files: [] } });
  process.once('beforeExit', () => giveUp('A plugin waits for a promise that never settles.'));
  run(job).then(
    (report) => send({ report }),
    (error: unknown) => giveUp(messageOf(error)),
  );
}

process.on('message', (message: ToChild) => {
  if ('job' in message) start(message.job);
  else {
    waiting.get(message.question)?.(message.id);
    waiting.delete(message.question);
  }
  // With no answer to wait for, the channel must not hide that nothing else is left to do.
  if (!waiting.size) process.channel?.unref();
});

// The build was stopped.
process.on('disconnect', () => killTree(process.pid));
