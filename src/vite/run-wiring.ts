import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { normalizePath, type DevEnvironment, type HotPayload } from 'vite';

/** One of `verify`'s problems, or one from a check of the app's own. */
export interface ReportedProblem {
  readonly code?: string;
  readonly path?: readonly string[];
  readonly message: string;
}

/** What came of loading the wiring file and calling its default export. */
export type Outcome =
  | { readonly kind: 'problems'; readonly problems: readonly ReportedProblem[] }
  | { readonly kind: 'badExport' | 'badResult'; readonly found: string }
  | { readonly kind: 'loadFailed' | 'callFailed'; readonly message: string; readonly stack: string }
  | { readonly kind: 'unsettled' };

type WorkerMessage = { readonly outcome: Outcome } | { readonly id: number; readonly payload: HotPayload };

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

async function load() {
  const { ModuleRunner, createNodeImportMeta } = await import(workerData.runner);
  const runner = new ModuleRunner({ transport: { invoke }, hmr: false, createImportMeta: createNodeImportMeta });
  return runner.import(workerData.file);
}

async function call({ default: findProblems }) {
  if (typeof findProblems !== 'function') return { kind: 'badExport', found: show(findProblems) };
  const problems = await findProblems();
  if (!Array.isArray(problems) || !problems.every((problem) => typeof problem?.message === 'string')) {
    return { kind: 'badResult', found: show(problems) };
  }
  return { kind: 'problems', problems: problems.map(({ code, path, message }) => ({ code, path, message })) };
}

load()
  .then((wiring) => call(wiring).catch(thrown('callFailed')), thrown('loadFailed'))
  .then((outcome) => parentPort.postMessage({ outcome }));
`;

/** A plugin's error, with the file that it is about and without the parts that cannot cross to a thread. */
function compileError({ message, id }: { message: string; id?: string }): { message: string; stack: string } {
  return { message: id ? `${message}\nFile: ${id}` : message, stack: '' };
}

/**
 * Runs the wiring in a thread of its own, with modules that `environment` compiles. Whatever the app's
 * modules do when imported, such as starting a timer or setting a global, ends with that thread.
 */
export async function runWiring(file: string, environment: DevEnvironment, signal?: AbortSignal): Promise<Outcome> {
  const runner = pathToFileURL(createRequire(import.meta.url).resolve('vite/module-runner')).href;
  const worker = new Worker(WORKER, { eval: true, workerData: { runner, file: normalizePath(file) } });
  signal?.addEventListener('abort', () => void worker.terminate());

  async function answer(id: number, payload: HotPayload): Promise<void> {
    const reply = await environment.hot.handleInvoke(payload);
    worker.postMessage({ id, reply: 'error' in reply ? { error: compileError(reply.error) } : reply });
  }

  try {
    return await new Promise<Outcome>((settle) => {
      const fail = (error: unknown): void => {
        const { message, stack = '' } = error instanceof Error ? error : { message: String(error) };
        settle({ kind: 'loadFailed', message, stack });
      };
      worker.on('message', (message: WorkerMessage) => {
        if ('outcome' in message) settle(message.outcome);
        else answer(message.id, message.payload).catch(fail);
      });
      worker.on('error', fail);
      worker.on('exit', () => settle({ kind: 'unsettled' }));
    });
  } finally {
    await worker.terminate();
  }
}
