import type { DevEnvironment, HotPayload } from 'vite';
import { createNodeImportMeta, ModuleRunner, type ModuleRunnerImportMeta } from 'vite/module-runner';
import type { Job } from '../job.js';
import type { Compilers } from './compilers.js';
import { reasonOf, show, type Outcome, type Problem } from './report.js';

/** Each module assigns `import.meta.env` for itself, as for a server. */
function withSsr(meta: ModuleRunnerImportMeta, SSR: boolean): ModuleRunnerImportMeta {
  let { env } = meta;
  const set = (value: typeof env): void => void (env = { ...value, SSR });
  return Object.defineProperty(meta, 'env', { get: () => env, set });
}

async function call({ default: findProblems }: { default?: unknown }): Promise<Outcome> {
  if (typeof findProblems !== 'function') return { kind: 'badExport', found: show(findProblems) };
  const problems: unknown = await findProblems();
  const isProblem = (each: Partial<Problem> | undefined): each is Problem => typeof each?.message === 'string';
  return Array.isArray(problems) && problems.every(isProblem)
    ? { kind: 'problems', problems }
    : { kind: 'badResult', found: show(problems) };
}

function run(file: string, compiler: DevEnvironment, isSsr: boolean): Promise<Outcome> {
  const runner = new ModuleRunner({
    transport: { invoke: (payload: HotPayload) => compiler.hot.handleInvoke(payload) },
    createImportMeta: (path) => withSsr(createNodeImportMeta(path), isSsr),
    hmr: false,
  });
  return new Promise((settle) => {
    const failAs = (kind: 'loadFailed' | 'callFailed') => (error: unknown) => settle({ kind, ...reasonOf(error) });
    process.on('uncaughtException', failAs('loadFailed'));
    runner.import(file).then((wiring) => call(wiring).then(settle, failAs('callFailed')), failAs('loadFailed'));
  });
}

/**
 * Runs the wiring file as the app would. A browser's code may not run in Node, and `typeof window`, a package's
 * conditions and `import.meta.env.SSR` are how an app keeps it from there. So what throws gets Node's answers next.
 */
export async function runWiring({ wiringFile, isServer }: Job, { forApp, forNode }: Compilers): Promise<Outcome> {
  const failures: Extract<Outcome, { reason: string }>[] = [];
  for (const [compiler, isSsr] of [
    [forApp, isServer],
    [forNode, isServer],
    [forNode, true],
  ] as const) {
    const outcome = await run(wiringFile, compiler, isSsr);
    if (!('reason' in outcome)) return outcome;
    failures.push(outcome);
  }
  // A missing global says the least about what is wrong.
  return failures.find(({ reason }) => !reason.endsWith(' is not defined')) ?? (failures.at(-1) as Outcome);
}
