import { statSync } from 'node:fs';
import { relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { normalizePath, type DevEnvironment } from 'vite';
import { describeUnsupplied } from './hooks/report.js';
import type { HookRequest } from './hooks/requests.js';
import { runWiring, type Outcome, type ReportedProblem } from './run-wiring.js';

/** Why the wiring did not pass, ready to show. */
export interface Failure {
  readonly message: string;
  /** The frames of the app's own code, if it threw. */
  readonly stack: string;
  /** Whether the file ran to the end, so that we know all that it imports. */
  readonly loaded: boolean;
  /** Where the first problem is, if that is known. */
  readonly at?: ReportedProblem['at'];
}

/** What to check, beside the wiring file's own problems. */
export interface CheckOptions {
  /** Whether the app that is judged runs on a server. */
  readonly ssr: boolean;
  /** With the hook check on: the requests that fail unless the verified tree supplies them. */
  readonly requests: readonly HookRequest[] | undefined;
  readonly signal?: AbortSignal;
}

const EXAMPLE = 'For example: export default () => verify({ modules: [app] });';

const NEEDS_BUNDLER =
  /Unknown file extension|Named export .* not found|Directory import|Failed to resolve entry|Cannot find module '[^']*node_modules/;

function hintFor(message: string): string {
  if (/\b(window|document|location|navigator|self|\w+Storage|indexedDB|HTML\w*Element) is not defined/.test(message)) {
    return '\nThe wiring runs in Node. Use browser globals inside a constructor or a function, not while a file is imported.';
  }
  return NEEDS_BUNDLER.test(message) ? "\nIf a package needs a bundler to load, list it in Vite's ssr.noExternal." : '';
}

function describe({ code, path, message }: ReportedProblem): string {
  const steps = Array.isArray(path) ? path.join(' → ') : '';
  return `${code ? `${code}: ` : ''}${message}${message.includes(steps) ? '' : `\nPath: ${steps}`}`;
}

/** Only scopewell's development code knows which module binds an id, and a build does not run that. */
function adviceFor(problems: readonly ReportedProblem[]): string[] {
  const mayBeUnlisted = problems.some(
    ({ code, message }) => code === 'MISSING' && message.includes('bind it in a module'),
  );
  return process.env['NODE_ENV'] === 'production' && mayBeUnlisted
    ? ['If a module binds a missing id already, add it to the modules of a scope. The dev server names that module.']
    : [];
}

function explain(name: string, outcome: Outcome): string | undefined {
  switch (outcome.kind) {
    case 'problems': {
      const { length } = outcome.problems;
      const heading = `${name} found ${length} wiring problem${length === 1 ? '' : 's'}.`;
      return length
        ? [heading, ...outcome.problems.map(describe), ...adviceFor(outcome.problems)].join('\n\n')
        : undefined;
    }
    case 'badExport':
      return `The default export of ${name} must be a function that returns problems, but it is ${outcome.found}.\n${EXAMPLE}`;
    case 'badResult':
      return `The default export of ${name} must return an array of problems, but it returned ${outcome.found}.\n${EXAMPLE}`;
    case 'loadFailed':
      return `${name} could not be loaded: ${outcome.message}${hintFor(outcome.message)}`;
    case 'callFailed':
      return `The default export of ${name} threw: ${outcome.message}${hintFor(outcome.message)}`;
    case 'unsettled':
      return `${name} ended without a result. It waits for a promise that never settles, or it calls process.exit().`;
  }
}

function appFrames(stack: string): string {
  const isAppFrame = (line: string): boolean =>
    /^\s+at .*:\d+/.test(line) && !/[\\/]node_modules[\\/]|node:|\[worker eval]/.test(line);
  return stack.split('\n').filter(isAppFrame).join('\n');
}

function withHookProblems(outcome: Outcome, requests: readonly HookRequest[] | undefined, root: string): Outcome {
  if (outcome.kind !== 'problems' || !requests) return outcome;
  const found = outcome.supplies
    ? describeUnsupplied(requests, outcome.supplies, root)
    : [{ message: `The hook check needs a scope tree, but verify() was not called.\n${EXAMPLE}` }];
  return { ...outcome, problems: [...outcome.problems, ...found] };
}

/** Runs the wiring file, and says what is wrong if anything is. */
export async function check(
  file: string,
  environment: DevEnvironment,
  { ssr, requests, signal }: CheckOptions,
): Promise<Failure | undefined> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    const message = `There is no wiring file at ${file}. Create it, or correct scopewell({ verify }), which is relative to Vite's root.`;
    return { message, stack: '', loaded: false };
  }
  const ids = requests?.map(({ id }) => id.address) ?? [];
  let outcome = await runWiring(file, environment, { ssr, seesBrowser: !ssr, ids, signal });
  // `typeof window` and `import.meta.env.SSR` are how an app keeps browser globals from Node.
  if (!ssr && outcome.askedForBrowser && outcome.kind !== 'problems' && !signal?.aborted) {
    outcome = await runWiring(file, environment, { ssr, seesBrowser: false, ids, signal });
  }
  if (!ssr && outcome.readSsr && 'stack' in outcome && !signal?.aborted) {
    outcome = await runWiring(file, environment, { ssr: true, seesBrowser: false, ids, signal });
  }
  const { root } = environment.config;
  outcome = withHookProblems(outcome, requests, root);
  const message = explain(normalizePath(relative(root, file)), outcome);
  if (!message) return undefined;
  const stack = 'stack' in outcome ? appFrames(outcome.stack) : '';
  const at = outcome.kind === 'problems' ? outcome.problems[0]?.at : undefined;
  return { message: stripVTControlCharacters(message), stack, loaded: !('stack' in outcome), at };
}
