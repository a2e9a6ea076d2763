import { relative, resolve } from 'node:path';
import { normalizePath, type Alias, type Environment, type InlineConfig, type Plugin, type ResolvedConfig } from 'vite';
import type { ScopewellOptions } from './plugin.js';

/** What to check, with the settings of the environment that is judged. It is plain data, for another process. */
export interface Job {
  readonly wiringFile: string;
  /** Its path from the root, for reports. */
  readonly wiringName: string;
  /** The app's entries, if its hooks are to be checked. */
  readonly entries: readonly string[] | undefined;
  readonly config: Pick<ResolvedConfig, 'command' | 'configFile' | 'inlineConfig' | 'mode' | 'root'>;
  /** A config file may read the command line. */
  readonly argv: string[];
  readonly environment: string;
  readonly isServer: boolean;
  readonly alias: Alias[];
  readonly define: Record<string, unknown>;
  readonly resolve: Pick<ResolvedConfig['resolve'], 'conditions' | 'mainFields' | 'external' | 'noExternal'>;
  /** The names of the plugins that no config file can make again. */
  readonly inlinePlugins: readonly string[];
}

/** Why a check did not pass, ready to show. */
export interface Failure {
  readonly message: string;
  /** The frames of the app's own code, if it threw. */
  readonly stack?: string;
  /** Where the first problem is, if that is known. */
  readonly at?: { readonly file: string; readonly line: number } | undefined;
}

/** What came of a check. */
export interface Result {
  readonly failure: Failure | undefined;
  /** The files that it read. */
  readonly files: readonly string[];
  /** What the wiring wrote to the console, and the check's own warnings. */
  readonly printed: string[];
}

/** What the check's process sends: the time at which its plugins had started, and then the result. */
export type Message = { readonly scopewell: number | Result };

/** The plugins in a config's list, which may hold promises, lists and gaps. */
export async function listedPlugins(option: unknown): Promise<Plugin[]> {
  const value = await option;
  if (Array.isArray(value)) return (await Promise.all(value.map(listedPlugins))).flat();
  return value ? [value as Plugin] : [];
}

/** Vite's groups of options, in which each option makes sense without the others. */
const GROUPS = /^(build|css|environments|esbuild|experimental|oxc|resolve|ssr|worker)$/;
/** Settings can refer to each other in a circle. */
const MAX_DEPTH = 8;

/**
 * What can go to another process, which plugins and functions cannot. React Router's command adds a setting of its own
 * that holds a function. Its plugin can do without that setting, but not with half of it, so only `GROUPS` are split.
 */
function portable(value: unknown, depth = 0): unknown {
  try {
    if (depth > 0) return structuredClone(value);
  } catch {
    if (depth > MAX_DEPTH || Object.getPrototypeOf(value) !== Object.prototype) return undefined;
  }
  const copies = Object.entries(value as object)
    .filter(([key]) => key !== 'plugins')
    .map(([key, each]) => [key, portable(each, depth || GROUPS.test(key) ? depth + 1 : Infinity)]);
  return Object.fromEntries(copies.filter(([, each]) => each !== undefined));
}

function entriesOf({ build: { lib, rolldownOptions } }: Environment['config']): string[] {
  const input = rolldownOptions.input ?? ((lib && lib.entry) || 'index.html');
  return typeof input === 'string' ? [input] : Object.values(input);
}

/** The check of one environment. Its settings are the resolved ones, so they hold what inline plugins have added. */
export async function jobFor(environment: Environment, { verify, hooks }: ScopewellOptions): Promise<Job> {
  const top = environment.getTopLevelConfig();
  const { command, configFile, inlineConfig, mode, root, environments } = top;
  const { config } = environment;
  const isServer = config.consumer === 'server';
  const { conditions, mainFields } = config.resolve;
  // A package that only Vite can load is listed here, as it would be for a server.
  const { external, noExternal } = (environments['ssr'] ?? config).resolve;
  const inline = await listedPlugins(inlineConfig.plugins);
  return {
    wiringFile: normalizePath(resolve(root, verify)),
    wiringName: normalizePath(relative(root, resolve(root, verify))),
    // A server's build lacks the browser's entry, and so the providers in it.
    entries: hooks && !isServer ? entriesOf(config) : undefined,
    config: { command, configFile, inlineConfig: portable(inlineConfig) as InlineConfig, mode, root },
    argv: process.argv,
    environment: environment.name,
    isServer,
    alias: top.resolve.alias.filter(
      ({ replacement, customResolver }) => typeof replacement === 'string' && !customResolver,
    ),
    define: portable({ ...config.build.rolldownOptions.transform?.define, ...config.define }) as Job['define'],
    resolve: { conditions, mainFields, external, noExternal },
    inlinePlugins: inline.filter((each) => each.resolveId ?? each.load ?? each.transform).map(({ name }) => name),
  };
}
