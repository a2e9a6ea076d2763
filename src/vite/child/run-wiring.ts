import type { DevEnvironment, HotPayload } from 'vite';
import { createNodeImportMeta, ModuleRunner, type ModuleRunnerImportMeta } from 'vite/module-runner';
import type { Failure, Job } from '../job.js';
import type { Compilers } from './compilers.js';
import { failureOf, show, type Problem } from './report.js';

const EXAMPLE = 'For example: export default () => verify({ modules: [app] });';

/** Each module assigns `import.meta.env` for itself, as for a server. */
function withSsr(meta: ModuleRunnerImportMeta, SSR: boolean): ModuleRunnerImportMeta {
  let { env } = meta;
  const set = (value: typeof env): void => void (env = { ...value, SSR });
  return Object.defineProperty(meta, 'env', { get: () => env, set });
}

async function call(name: string, findProblems: unknown): Promise<Problem[] | Failure> {
  const wrong = (rule: string, found: unknown): Failure => ({
    message: `The default export of ${name} must ${rule} ${show(found)}.\n${EXAMPLE}`,
  });
  if (typeof findProblems !== 'function') return wrong('be a function that returns problems, but it is', findProblems);
  const problems: unknown = await findProblems();
  const isProblem = (each: Partial<Problem> | undefined): each is Problem => typeof each?.message === 'string';
  return Array.isArray(problems) && problems.every(isProblem)
    ? problems
    : wrong('return an array of problems, but it returned', problems);
}

function run(job: Job, compiler: DevEnvironment, isSsr: boolean): Promise<Problem[] | Failure> {
  const runner = new ModuleRunner({
    transport: { invoke: (payload: HotPayload) => compiler.hot.handleInvoke(payload) },
    createImportMeta: (path) => withSsr(createNodeImportMeta(path), isSsr),
    hmr: false,
  });
  return new Promise((settle) => {
    const { wiringName: name } = job;
    const failToLoad = (error: unknown): void => settle(failureOf(`${name} could not be loaded`, error));
    const failToRun = (error: unknown): void => settle(failureOf(`The default export of ${name} threw`, error));
    process.on('uncaughtException', failToLoad);
    runner.import(job.wiringFile).then((wiring) => call(name, wiring.default).then(settle, failToRun), failToLoad);
  });
}

/**
 * Runs the wiring file as the app would. A browser's code may not run in Node, and `typeof window`, a package's
 * conditions and `import.meta.env.SSR` are how an app keeps it from there. So what throws gets Node's answers next.
 */
export async function runWiring(job: Job, { forApp, forNode }: Compilers): Promise<Problem[] | Failure> {
  const failures: Failure[] = [];
  for (const compiler of [forApp, forNode, forNode]) {
    const outcome = await run(job, compiler, job.isServer || failures.length === 2);
    if (Array.isArray(outcome) || outcome.stack === undefined) return outcome;
    failures.push(outcome);
  }
  // A missing global says the least about what is wrong.
  return failures.find(({ message }) => !message.includes(' is not defined')) ?? (failures.at(-1) as Failure);
}
