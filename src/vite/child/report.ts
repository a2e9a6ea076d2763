import { relative } from 'node:path';
import { inspect, stripVTControlCharacters } from 'node:util';
import { normalizePath } from 'vite';
import type { Failure, Job } from '../job.js';

/** One of `verify`'s problems, one from a check of the app's own, or a hook that is out of scope. */
export interface Problem {
  readonly code?: string;
  readonly path?: readonly string[];
  readonly message: string;
  readonly at?: Failure['at'];
}

/** What came of loading the wiring file and calling its default export. */
export type Outcome =
  | { readonly kind: 'problems'; readonly problems: readonly Problem[]; readonly misplaced?: readonly Problem[] }
  | { readonly kind: 'badExport' | 'badResult'; readonly found: string }
  | { readonly kind: 'loadFailed' | 'callFailed' | 'checkFailed'; readonly reason: string; readonly stack: string }
  | { readonly kind: 'noFile' | 'unsettled' };

const EXAMPLE = 'For example: export default () => verify({ modules: [app] });';

const NEEDS_BROWSER = /\b(window|document|location|navigator|self|\w+Storage|indexedDB|HTML\w*Element) is not defined/;
const NEEDS_BUNDLER =
  /Unknown file extension|Named export .* not found|Directory import|Failed to resolve entry|Cannot find module '[^']*node_modules/;

/** Any value, in one short line. */
export function show(value: unknown): string {
  return inspect(value, { depth: 1, maxArrayLength: 3, breakLength: Infinity });
}

/** Words for whatever was thrown, which are never empty, with the frames of the app's own code. */
export function reasonOf(error: unknown): { reason: string; stack: string } {
  const { message, name, stack, id, cause, errors } = Object(error) as Record<string, unknown>;
  const own = typeof message === 'string' ? message.trim() : '';
  const inner = [cause, errors].flat().filter((each) => each !== undefined && each !== error);
  const said =
    own || inner.map(show).join('\n') || (error instanceof Error ? `${String(name)} with no message` : show(error));
  const isAppFrame = (line: string): boolean =>
    /^\s+at .*:\d+/.test(line) && !/[\\/]node_modules[\\/]|node:|[\\/]vite[\\/]child[\\/]/.test(line);
  return {
    // A plugin's error names the file that it is about.
    reason: typeof id === 'string' ? `${said}\nFile: ${id}` : said,
    stack: typeof stack === 'string' ? stack.split('\n').filter(isAppFrame).join('\n') : '',
  };
}

function hintFor(reason: string): string {
  if (NEEDS_BROWSER.test(reason)) {
    return '\nThe wiring runs in Node. Use browser globals inside a constructor or a function, not while a file is imported.';
  }
  return NEEDS_BUNDLER.test(reason) ? "\nIf a package needs a bundler to load, list it in Vite's ssr.noExternal." : '';
}

function describe({ code, path, message }: Problem): string {
  const steps = Array.isArray(path) ? path.join(' → ') : '';
  const said = message.trim() || 'A problem with no message.';
  return `${code ? `${code}: ` : ''}${said}${said.includes(steps) ? '' : `\nPath: ${steps}`}`;
}

/** Only scopewell's development code knows which module binds an id, and a build does not run that. */
function adviceFor(problems: readonly Problem[]): string[] {
  const mayBeUnlisted = problems.some(
    ({ code, message }) => code === 'MISSING' && message.includes('bind it in a module'),
  );
  return process.env['NODE_ENV'] === 'production' && mayBeUnlisted
    ? ['If a module binds a missing id already, add it to the modules of a scope. The dev server names that module.']
    : [];
}

function wordsFor({ wiringFile, config }: Job, outcome: Outcome): string | undefined {
  const name = normalizePath(relative(config.root, wiringFile));
  switch (outcome.kind) {
    case 'problems': {
      const all = [...outcome.problems, ...(outcome.misplaced ?? [])];
      const heading = `${name} found ${all.length} wiring problem${all.length === 1 ? '' : 's'}.`;
      return all.length ? [heading, ...all.map(describe), ...adviceFor(outcome.problems)].join('\n\n') : undefined;
    }
    case 'noFile':
      return `There is no wiring file at ${wiringFile}. Create it, or correct scopewell({ verify }), which is relative to Vite's root.`;
    case 'badExport':
      return `The default export of ${name} must be a function that returns problems, but it is ${outcome.found}.\n${EXAMPLE}`;
    case 'badResult':
      return `The default export of ${name} must return an array of problems, but it returned ${outcome.found}.\n${EXAMPLE}`;
    case 'loadFailed':
      return `${name} could not be loaded: ${outcome.reason}${hintFor(outcome.reason)}`;
    case 'callFailed':
      return `The default export of ${name} threw: ${outcome.reason}${hintFor(outcome.reason)}`;
    case 'checkFailed':
      return `The check of ${name}, which loads Vite's config again in a process of its own, failed: ${outcome.reason}`;
    case 'unsettled':
      return `The check of ${name} ended without a result. That file, or a plugin, waits for a promise that never settles.`;
  }
}

/** What to tell the user of an outcome, unless all is well. */
export function explain(job: Job, outcome: Outcome): Failure | undefined {
  let message = wordsFor(job, outcome);
  if (!message) return undefined;
  const isFromWiring = 'reason' in outcome || (outcome.kind === 'problems' && outcome.problems.length > 0);
  if (isFromWiring && job.inlinePlugins.length) {
    message += `\n\nThe check runs no plugin that was given inline: ${job.inlinePlugins.join(', ')}. If the wiring needs one, move it to Vite's config file.`;
  }
  return {
    message: stripVTControlCharacters(message),
    stack: 'stack' in outcome ? outcome.stack : '',
    at: outcome.kind === 'problems' && !isFromWiring ? outcome.misplaced?.[0]?.at : undefined,
  };
}
