import { inspect, stripVTControlCharacters } from 'node:util';
import type { Failure } from '../job.js';

/** One of `verify`'s problems, one from a check of the app's own, or a hook that is out of scope. */
export interface Problem {
  readonly code?: string;
  readonly path?: readonly string[];
  readonly message: string;
  readonly at?: Failure['at'];
}

const NEEDS_BROWSER = /\b(window|document|location|navigator|self|\w+Storage|indexedDB|HTML\w*Element) is not defined/;
const NEEDS_BUNDLER =
  /Unknown file extension|Named export .* not found|Directory import|Failed to resolve entry|Cannot find module '[^']*node_modules/;

/** Any value, in one short line. */
export function show(value: unknown): string {
  return inspect(value, { depth: 1, maxArrayLength: 3, breakLength: Infinity });
}

/** Words for whatever was thrown, which are never empty, with the frames of the app's own code. */
function reasonOf(error: unknown): { reason: string; stack: string } {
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

/** A failure that says what went wrong, and why. */
export function failureOf(what: string, error: unknown): Failure {
  const { reason, stack } = reasonOf(error);
  return { message: stripVTControlCharacters(`${what}: ${reason}${hintFor(reason)}`), stack };
}

/** A failure that lists the problems, if there are any. */
export function listProblems(name: string, problems: readonly Problem[]): Failure | undefined {
  const heading = `${name} found ${problems.length} wiring problem${problems.length === 1 ? '' : 's'}.`;
  const message = [heading, ...problems.map(describe)].join('\n\n');
  return problems[0] && { message, at: problems[0].at };
}
