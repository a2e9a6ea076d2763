import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { defaultExternalConditions, normalizePath, type CustomPayload, type DevEnvironment } from 'vite';
import { requireIfCommonJs } from './commonjs.js';

/** One of `verify`'s problems, or one from a check of the app's own. */
export interface ReportedProblem {
  readonly code?: string;
  readonly path?: readonly string[];
  readonly message: string;
  readonly at?: { readonly file: string; readonly line: number };
}

/** How the running wiring can get at an id: by its value, or in a file, by the path from an export if it has one. */
export type IdAddress =
  | { readonly text: string; readonly isSymbol: boolean }
  | { readonly file: string; readonly path: readonly string[] | undefined };

/** What the verified trees say of an id. It is `hidden` if its file ran but does not export it. */
export type Supply = 'supplied' | 'missing' | 'hidden';

/** How to run the wiring. */
export interface RunOptions {
  /** The value of `import.meta.env.SSR`. */
  readonly ssr: boolean;
  /** Whether `typeof window` and `typeof document` answer as in a browser. */
  readonly seesBrowser: boolean;
  /** The ids to look for in what the wiring verifies. */
  readonly ids: readonly IdAddress[];
  readonly signal?: AbortSignal | undefined;
}

/** What came of loading the wiring file and calling its default export. */
export type Outcome = { readonly readSsr?: boolean; readonly askedForBrowser?: boolean } & (
  | {
      readonly kind: 'problems';
      readonly problems: readonly ReportedProblem[];
      /** One for each of `ids`, if `verify` was called. */
      readonly supplies: readonly Supply[] | undefined;
    }
  | { readonly kind: 'badExport' | 'badResult'; readonly found: string }
  | { readonly kind: 'loadFailed' | 'callFailed'; readonly message: string; readonly stack: string }
  | { readonly kind: 'unsettled' }
);

type WorkerMessage =
  | 'askedForBrowser'
  | { readonly outcome: Outcome }
  | { readonly id: number; readonly payload: CustomPayload };

// Source text, because a bundled Vite config has no file beside it to start a worker from.
const WORKER = `
const { parentPort, workerData } = require('node:worker_threads');
const { inspect } = require('node:util');

const waiting = new Map();
let lastId = 0;
parentPort.on('message', ({ id, reply }) => {
  waiting.get(id)(reply);
  waiting.delete(id);
  // With nothing to wait for, a promise that never settles ends the thread instead of hanging the build.
  if (!waiting.size) parentPort.unref();
});

function invoke(payload) {
  parentPort.ref();
  parentPort.postMessage({ id: ++lastId, payload });
  return new Promise((resolve) => waiting.set(lastId, resolve));
}

const show = (value) => inspect(value, { depth: 1, maxArrayLength: 3, breakLength: Infinity });
const thrown = (kind) => (error) => ({ kind, message: error?.message ?? show(error), stack: error?.stack ?? '' });

// What listenToVerify does. It cannot be imported here, and the wiring has its own copy of the core.
const verified = [];
globalThis[Symbol.for('scopewell.verifyListeners')] = new Set([(wiring) => verified.push(wiring)]);

let runner;
let readSsr = false;

function typeOfGlobal(name) {
  // Told at once, since what follows may end the thread.
  parentPort.postMessage('askedForBrowser');
  return workerData.seesBrowser ? 'object' : typeof globalThis[name];
}

globalThis.__scopewellTypeof = {
  get window() { return typeOfGlobal('window'); },
  get document() { return typeOfGlobal('document'); },
};

/** Each module assigns import.meta.env for itself, as for a server. */
function withOwnSsr(meta) {
  let { env } = meta;
  const SSR = { enumerable: true, get: () => ((readSsr = true), workerData.ssr) };
  const set = (value) => (env = Object.defineProperty(value, 'SSR', SSR));
  return Object.defineProperty(meta, 'env', { get: () => env, set });
}

function supplyOf({ text, isSymbol, file, path }) {
  const copies = file && [...(runner.evaluatedModules.getModulesByFile(file) ?? [])];
  const ids = file
    ? copies.map(({ exports }) => path?.reduce((value, key) => value?.[key], exports))
    : [isSymbol ? Symbol.for(text) : text];
  if (ids.some((id) => verified.some((wiring) => wiring.supplies(id)))) return 'supplied';
  return ids.includes(undefined) ? 'hidden' : 'missing';
}

async function load() {
  const { ModuleRunner, createNodeImportMeta } = await import(workerData.runner);
  const createImportMeta = async (path) => withOwnSsr(await createNodeImportMeta(path));
  runner = new ModuleRunner({ transport: { invoke }, hmr: false, createImportMeta });
  return runner.import(workerData.file);
}

async function call({ default: findProblems }) {
  if (typeof findProblems !== 'function') return { kind: 'badExport', found: show(findProblems) };
  const problems = await findProblems();
  if (!Array.isArray(problems) || !problems.every((problem) => typeof problem?.message === 'string')) {
    return { kind: 'badResult', found: show(problems) };
  }
  return {
    kind: 'problems',
    problems: problems.map(({ code, path, message }) => ({ code, path, message })),
    supplies: verified.length ? workerData.ids.map(supplyOf) : undefined,
  };
}

load()
  .then((wiring) => call(wiring).catch(thrown('callFailed')), thrown('loadFailed'))
  .then((outcome) => parentPort.postMessage({ outcome: { ...outcome, readSsr } }));
`;

/** A plugin's error, with the file that it is about and without the parts that cannot cross to a thread. */
function compileError({ message, id }: { message: string; id?: string }): { message: string; stack: string } {
  return { message: id ? `${message}\nFile: ${id}` : message, stack: '' };
}

/** Node resolves what one installed package imports from another, so it needs the app's conditions too. */
function nodeConditions({ config }: DevEnvironment): { execArgv?: string[] } {
  const custom = config.resolve.externalConditions.filter((name) => !defaultExternalConditions.includes(name));
  return custom.length ? { execArgv: custom.map((name) => `--conditions=${name}`) } : {};
}

/**
 * Runs the wiring in a thread of its own, with modules that `environment` compiles. Whatever the app's
 * modules do when imported, such as starting a timer or setting a global, ends with that thread.
 */
export async function runWiring(file: string, environment: DevEnvironment, options: RunOptions): Promise<Outcome> {
  const { ssr, seesBrowser, ids, signal } = options;
  const runner = pathToFileURL(createRequire(import.meta.url).resolve('vite/module-runner')).href;
  const worker = new Worker(WORKER, {
    eval: true,
    workerData: { runner, file: normalizePath(file), ssr, seesBrowser, ids },
    ...nodeConditions(environment),
  });
  signal?.addEventListener('abort', () => void worker.terminate());

  async function answer(id: number, payload: CustomPayload): Promise<void> {
    const { name, data } = payload.data as { name: string; data: [url: string] };
    const result = name === 'fetchModule' && (await requireIfCommonJs(environment, data[0]));
    const reply = result ? { result } : await environment.hot.handleInvoke(payload);
    worker.postMessage({ id, reply: 'error' in reply ? { error: compileError(reply.error) } : reply });
  }

  let askedForBrowser = false;
  try {
    const outcome = await new Promise<Outcome>((settle) => {
      const fail = (error: unknown): void => {
        const { message, stack = '' } = error instanceof Error ? error : { message: String(error) };
        settle({ kind: 'loadFailed', message, stack });
      };
      worker.on('message', (message: WorkerMessage) => {
        if (message === 'askedForBrowser') askedForBrowser = true;
        else if ('outcome' in message) settle(message.outcome);
        else answer(message.id, message.payload).catch(fail);
      });
      worker.on('error', fail);
      worker.on('exit', () => settle({ kind: 'unsettled' }));
    });
    return { ...outcome, askedForBrowser };
  } finally {
    await worker.terminate();
  }
}
