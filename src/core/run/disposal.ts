import { describe } from '../describe.js';
import { MAX_DEPTH } from '../lookup/fault.js';
import { inMicrotask } from '../microtask.js';
import type { Binding } from '../model/binding.js';
import { report, type Shape } from '../model/shape.js';
import { Cell } from './cell.js';
import { watchDisposal } from './long-waits.js';
import { observer } from './observer.js';
import type { Owner } from './owner.js';
import { disposersOf } from './ownership.js';
import { isThenable } from './pending.js';

// Scopes and factory calls nest without limit, so nothing here recurses.

export const OPEN = 0;
/** Unmounted and refusing requests, but waiting for its turn to be disposed. */
const QUEUED = 1;
const DISPOSING = 2;
export const DISPOSED = 3;

/** An owner or a cell to dispose, or the last step of an owner's disposal. */
type Job = Owner | Cell | (() => void);
type Done = (failure: AggregateError | undefined) => void;

/** The owner whose disposer is on the stack. */
let running: Owner | undefined;
/** How many disposers are on the stack. Each may release another product, so past a limit the rest waits a microtask. */
let nesting = 0;

export function isDisposingWithin(owner: Owner): boolean {
  return running?.at(owner.shape) === owner;
}

/** Disposes an owner's children, and then what it built, dependants first. Without `done`, a failure is reported. */
export function disposeOwner(owner: Owner, done?: Done): void {
  beginDisposal(owner);
  runJobs([owner], [], owner.shape, done);
}

/** Disposes what a load has given after its owner was disposed. */
export function disposeLate(cell: Cell): void {
  runJobs([cell], [], cell.owner.shape);
}

/** Unmounts the whole subtree and aborts its loads at once, since an async disposer may hold up the rest. */
function beginDisposal(top: Owner): void {
  if (top.state !== OPEN) return;
  const owners = [top];
  for (const owner of owners) {
    owner.state = QUEUED;
    if (owner.children) for (const child of owner.children) if (child.state === OPEN) owners.push(child);
  }
  for (let owner; (owner = owners.pop());) {
    if (owner.mounts) for (const cell of owner.ordered().reverse()) cell.update();
    owner.onDisposing?.forEach((listener) => listener());
  }
}

/** Runs jobs from last to first, synchronously until one has to be waited for. */
function runJobs(jobs: Job[], errors: unknown[], shape: Shape, done?: Done): void {
  if (nesting > MAX_DEPTH) return inMicrotask(later(jobs, errors, shape, done));
  for (let job = jobs.pop(); job; job = jobs.pop()) {
    if (job instanceof Cell) {
      const waiting = callNextDisposer(job, jobs, errors);
      if (waiting) return void waiting.then(later(jobs, errors, shape, done));
    } else if (typeof job === 'function') {
      job();
    } else if (job.state === DISPOSING) {
      // Another call is disposing it, and the rest may be what it still needs.
      if (process.env.NODE_ENV !== 'production') watchDisposal(job);
      return void (job.onDisposed ??= []).push(later(jobs, errors, shape, done));
    } else if (job.state === QUEUED) {
      job.state = DISPOSING;
      jobs.push(completeDisposal.bind(undefined, job));
      for (const cell of job.ordered()) {
        // An instance leads to its cell, and one that the user keeps must not keep the others.
        cell.previous &&= undefined;
        jobs.push(cell);
      }
      if (job.children) for (const child of job.children) jobs.push(child);
    }
  }
  const message = errors.length && `Disposal failed: ${errors.map((error) => describe(error)).join('; ')}`;
  const failure = message ? new AggregateError(errors, message) : undefined;
  if (done) done(failure);
  else if (failure) report(shape, failure);
}

/** Apart from `runJobs`, which would otherwise allocate a closure for every scope. */
function later(...rest: Parameters<typeof runJobs>): () => void {
  return () => runJobs(...rest);
}

function callNextDisposer(cell: Cell, jobs: Job[], errors: unknown[]): Promise<unknown> | undefined {
  const outer = running;
  running = cell.owner;
  nesting++;
  try {
    cell.stop?.();
    const call = (cell.disposers ??= disposersOf(cell)).shift();
    if (cell.disposers.length) jobs.push(cell);
    const result = call && (observer?.disposing(running, cell.plan.binding as Binding, call) ?? call)();
    if (isThenable(result)) return Promise.resolve(result).catch((error: unknown) => errors.push(error));
  } catch (error) {
    errors.push(error);
  } finally {
    running = outer;
    nesting--;
  }
  return undefined;
}

function completeDisposal(owner: Owner): void {
  owner.state = DISPOSED;
  owner.slots = [];
  owner.lastTracked = undefined;
  owner.onDisposing?.clear();
  owner.parent?.children?.delete(owner);
  observer?.changed(owner);
  owner.onDisposed?.splice(0).forEach((resume) => resume());
}
