// The entry of the process that ../check.ts starts. That file also ends it.
import { Console } from 'node:console';
import { existsSync } from 'node:fs';
import { Writable } from 'node:stream';
import { killTree } from '../check.js';
import { findMisplaced, type RouteModule } from '../hooks/requests.js';
import type { Job, Message, Result } from '../job.js';
import { isInPackage } from '../module-ids.js';
import { createCompilers } from './compilers.js';
import { explain, reasonOf, type Outcome } from './report.js';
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

async function check(job: Job, files: Set<string>, printed: string[]): Promise<Outcome> {
  if (!existsSync(job.wiringFile)) return { kind: 'noFile' };
  const compilers = await createCompilers(job);
  send(Date.now());
  recordConsole(printed);
  // verifyRouteModules() adds its routes to this list.
  const routeModules: RouteModule[] = [];
  Object.assign(globalThis, { [Symbol.for('scopewell.routeModules')]: routeModules });
  const wiring = await runWiring(job, compilers);
  for (const { moduleGraph } of [compilers.forApp, compilers.forNode]) {
    for (const file of moduleGraph.fileToModulesMap.keys()) files.add(file);
  }
  if (wiring.kind !== 'problems' || !job.entries) return wiring;
  const found = await findMisplaced(job, compilers.forApp, routeModules, !wiring.problems.length);
  for (const file of found.files) files.add(file);
  printed.push(...found.warnings);
  return { ...wiring, misplaced: found.misplaced };
}

process.once('message', (job: Job) => {
  process.argv = job.argv;
  const files = new Set([job.wiringFile]);
  const printed: Result['printed'] = [];
  const finish = (outcome: Outcome): void => {
    const read = [...files].filter((file) => !file.includes('\0') && !isInPackage(file) && existsSync(file));
    send({ failure: explain(job, outcome), files: read, printed });
  };
  // The channel must not hide that nothing is left to do.
  process.channel?.unref();
  process.once('beforeExit', () => finish({ kind: 'unsettled' }));
  check(job, files, printed).then(finish, (error: unknown) => finish({ kind: 'checkFailed', ...reasonOf(error) }));
});

// The build was stopped.
process.on('disconnect', () => killTree(process.pid));
