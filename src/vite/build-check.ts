// A plugin's instance belongs to the build: one more call of its hooks may change what it emits. So the check goes
// through these steps, and stops at the first in which the wiring passes.
//
//   1. No plugins. The wiring runs on the code that the build has compiled, and Vite alone compiles the other files.
//   2. New instances of the config file's plugins, in a process of their own (isolation/).
//   3. The build's own instances, with a warning. That waits for the last output, unless the build would fail now.
import { existsSync } from 'node:fs';
import type { Plugin, Rolldown, UserConfig } from 'vite';
import { Bundle } from './bundle.js';
import type { Failure } from './check.js';
import { optionsForWiring } from './environment.js';
import { graphOfBundle } from './hooks/module-graph.js';
import { findDoubtfulRequests } from './hooks/requests.js';
import { retryInIsolation } from './isolation/retry.js';
import { compilingHooks, compilingPlugins } from './project-plugins.js';
import { WiringRunner, type Subject } from './wiring-runner.js';

type Build = Rolldown.PluginContext;

async function subjectOf(
  build: Build,
  bundle: Bundle,
  { file, userConfig, checksHooks }: BuildCheckOptions,
): Promise<Subject> {
  const { config } = build.environment;
  const ssr = config.consumer === 'server';
  // A server's bundle lacks the browser's entry, and so the providers in it.
  const requests =
    checksHooks && !ssr ? await findDoubtfulRequests(graphOfBundle(bundle, !!config.build.lib), file) : undefined;
  const define = { ...config.build.rolldownOptions.transform?.define, ...config.define };
  const environment = optionsForWiring({ resolve: config.resolve, define }, userConfig);
  return { file, root: config.root, mode: config.mode, ssr, requests, environment };
}

function watch(build: Build, files: Iterable<string>): void {
  for (const file of files) build.addWatchFile(file);
}

function fail(build: Build, { message, stack }: Failure, ...notes: string[]): never {
  return build.error(Object.assign(new Error([message, ...notes].join('\n\n')), { stack }));
}

/** What the plugin knows before a build. */
export interface BuildCheckOptions {
  readonly file: string;
  readonly userConfig: UserConfig;
  readonly checksHooks: boolean;
}

/** The check of a build whose wiring failed without plugins. Its methods fail that build if no step is left. */
export class PendingCheck {
  readonly #subject: Subject;
  readonly #bundle: Bundle;
  readonly #runner: WiringRunner;
  /** The build's instances, and those of them that no config file can make again. */
  readonly #plugins: { readonly all: Plugin[]; readonly inline: Plugin[] };
  #failure: Failure | undefined;
  #isolation: Promise<void> | undefined;
  /** What kept a step from its end. */
  readonly #notes: string[] = [];

  constructor(
    subject: Subject,
    bundle: Bundle,
    runner: WiringRunner,
    plugins: { all: Plugin[]; inline: Plugin[] },
    failure: Failure,
  ) {
    this.#subject = subject;
    this.#bundle = bundle;
    this.#runner = runner;
    this.#plugins = plugins;
    this.#failure = failure;
  }

  /** For when an output is generated, and not yet written. */
  async afterOutput(build: Build, isLast: boolean): Promise<void> {
    await this.isolate(build);
    if (isLast) await this.#borrow(build);
  }

  /** Takes step 2, unless it has been taken. */
  isolate(build: Build): Promise<void> {
    return (this.#isolation ??= this.#isolate(build));
  }

  async #isolate(build: Build): Promise<void> {
    const { all, inline } = this.#plugins;
    const { configFile, inlineConfig } = build.environment.getTopLevelConfig();
    const names = all.filter((plugin) => !inline.includes(plugin)).map(({ name }) => name);
    if (!this.#failure || !configFile || !(names.length || this.#runner.hasMetStyles)) return;
    const loadsAlone = this.#failure.loaded;
    const settings = { configFile, inlineConfig, names };
    const { failure, obstacle, files } = await retryInIsolation(this.#subject, this.#bundle, settings, this.#failure);
    watch(build, files);
    this.#failure = failure;
    if (obstacle) this.#notes.push(`The check could not use new instances of the config file's plugins. ${obstacle}`);
    // Its problems are most likely real, unless it imports something from a plugin, which the build may have taught more.
    else if (loadsAlone && failure?.loaded && !inline.length) {
      // A build that is about to fail has no output to lose by one more try, but a watcher's next build has.
      if (build.meta.watchMode) fail(build, failure);
      await this.#borrow(build, true);
    }
  }

  async #borrow(build: Build, isEarly = false): Promise<void> {
    const { all, inline } = this.#plugins;
    for (const plugins of inline.length && inline.length < all.length ? [inline, all] : [all]) {
      if (!this.#failure) return;
      const { failure, obstacle } = await this.#runner.retry([plugins.map(compilingHooks)], this.#failure);
      watch(build, this.#runner.files);
      this.#failure = failure;
      if (obstacle) this.#notes.push(`The check could not use this build's plugins. ${obstacle}`);
      // In watch mode the same instances go on to the next build, even if this one fails.
      if (!failure || (build.meta.watchMode && plugins === all)) build.warn(this.#describeBorrowing(plugins, isEarly));
    }
    if (this.#failure) fail(build, this.#failure, ...this.#notes);
  }

  #describeBorrowing(plugins: readonly Plugin[], isEarly: boolean): string {
    const styles = this.#runner.hasMetStyles ? ['the CSS plugins'] : [];
    const names = [...plugins.map(({ name }) => name), ...styles].join(', ');
    const advice = this.#plugins.inline.length ? " List them in Vite's config file, and the check makes its own." : '';
    const warning =
      `The wiring did not pass otherwise, so the check called this build's own instances of ${names}. ` +
      (isEarly
        ? 'One that keeps state may now write other output.'
        : 'The bundle was complete by then, but one that keeps state may write other files after it, or in a later build.');
    return [warning + advice, ...this.#notes].join('\n\n');
  }
}

/**
 * For when the modules are compiled, and Vite has not yet emptied the output folder. It fails the build if the wiring
 * cannot pass, and gives what is left to do if that is not yet known.
 */
export async function checkBuild(build: Build, options: BuildCheckOptions): Promise<PendingCheck | undefined> {
  const bundle = new Bundle(build);
  const subject = await subjectOf(build, bundle, options);
  const runner = new WiringRunner(subject, options.userConfig, bundle);
  let failure = await runner.onBundle();
  if (failure?.loaded === false) failure = await runner.onSource();
  watch(build, runner.files);
  if (!failure) return undefined;

  const config = build.environment.getTopLevelConfig();
  const all = await compilingPlugins(options.userConfig, config);
  const mayNeedStyleCode = !failure.loaded && runner.hasMetStyles;
  if (!(all.length || mayNeedStyleCode) || !existsSync(options.file)) fail(build, failure);
  const inline = config.configFile ? await compilingPlugins(config.inlineConfig, config) : all;
  const pending = new PendingCheck(subject, bundle, runner, { all, inline }, failure);
  // Reported problems are most likely real, and the last build's output should outlive them. Wiring that did not load
  // may well pass, so it waits for the output: even another process shares the files that a plugin keeps on disk.
  if (failure.loaded) await pending.isolate(build);
  return pending;
}
