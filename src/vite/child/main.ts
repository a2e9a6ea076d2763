// The entry of the process that ../check.ts starts. That file also ends it.
import { Console } from 'node:console';
import { existsSync } from 'node:fs';
import { Writable } from 'node:stream';
import { killTree } from '../check.js';
import { findMisplaced, type RouteModule } from '../hooks/requests.js';
import type { Failure, Job, Message } from '../job.js';
import { isInPackage } from '../module-ids.js';
import { createCompilers } from './compilers.js';
import { failureOf, listProblems } from './report.js';
import { runWiring } from './run-wiring.js';

function send(scopewell: Message['scopewell']): void {
  process.channel?.ref();
  process.send?.({ scopewell }, undefined, {}, () => typeof scopewell === 'number' && process.channel?.unref());
}

function recordConsole(printed: string[]): void {
  const write = (chunk: Buffer, _: unknown, done: () => void): void => {
    printed.push(String(chunk).trimEnd());
    done();
  };
  Object.assign(console, new Console(new Writable({ write })));
}

function mentionInlinePlugins({ inlinePlugins }: Job, failure: Failure | undefined): Failure | undefined {
  const note = `The check runs no plugin that was given inline: ${inlinePlugins.join(', ')}. If the wiring needs one, move it to Vite's config file.`;
  return failure && inlinePlugins.length ? { ...failure, message: `${failure.message}\n\n${note}` } : failure;
}

async function check(job: Job, files: string[], printed: string[]): Promise<Failure | undefined> {
  if (!existsSync(job.wiringFile)) {
    return {
      message: `There is no wiring file at ${job.wiringFile}. Create it, or correct scopewell({ verify }), which is relative to Vite's root.`,
    };
  }
  const compilers = await createCompilers(job);
  send(Date.now());
  recordConsole(printed);
  // verifyRouteModules() adds its routes to this list.
  const routeModules: RouteModule[] = [];
  Object.assign(globalThis, { [Symbol.for('scopewell.routeModules')]: routeModules });
  const wiring = await runWiring(job, compilers);
  for (const { moduleGraph } of [compilers.forApp, compilers.forNode])
    files.push(...moduleGraph.fileToModulesMap.keys());
  if (!Array.isArray(wiring)) return mentionInlinePlugins(job, wiring);

  const found = job.entries && (await findMisplaced(job, compilers.forApp, routeModules, !wiring.length));
  files.push(...(found?.files ?? []));
  printed.push(...(found?.warnings ?? []));
  const failure = listProblems(job.wiringName, [...wiring, ...(found?.misplaced ?? [])]);
  return wiring.length ? mentionInlinePlugins(job, failure) : failure;
}

process.once('message', (job: Job) => {
  process.argv = job.argv;
  const files = [job.wiringFile];
  const printed: string[] = [];
  const finish = (failure: Failure | undefined): void => {
    const read = files.filter((file) => !file.includes('\0') && !isInPackage(file) && existsSync(file));
    send({ failure, files: [...new Set(read)], printed });
  };
  const name = `The check of ${job.wiringName}`;
  // The channel must not hide that nothing is left to do.
  process.channel?.unref();
  process.once('beforeExit', () => {
    finish({
      message: `${name} ended without a result. That file, or a plugin, waits for a promise that never settles.`,
    });
  });
  check(job, files, printed).then(finish, (error: unknown) => {
    finish(failureOf(`${name}, which loads Vite's config again in a process of its own, failed`, error));
  });
});

// The build was stopped.
process.on('disconnect', () => killTree(process.pid));
