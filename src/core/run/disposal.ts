import { NONE } from '../collections.js';
import { describe } from '../describe.js';
import type { Binding } from '../model/binding.js';
import { Cell } from './cell.js';
import { observer } from './observer.js';
import type { Owner } from './owner.js';
import { disposersOf } from './ownership.js';
import { isThenable } from './pending.js';

// Scopes and factory calls nest without limit, so nothing here recurses.

export const OPEN = 0;
/** Unmounted and refusing requests, but waiting for its turn to be disposed. */
const SEALED = 1;
const CLOSING = 2;
export const CLOSED = 3;

/** An owner to close, a cell to dispose, or the last step of closing an owner. */
type Job = Owner | Cell | (() => void);
type Done = (failure: AggregateError | undefined) => void;

/** The owner whose disposer is on the stack. */
let running: Owner | undefined;

export function isDisposingWithin(owner: Owner): boolean {
  return running?.at(owner.shape) === owner;
}

/** Disposes an owner's children, and then what it built, dependants first. */
export function close(owner: Owner, done: Done): void {
  seal(owner);
  runJobs([owner], [], done);
}

/** Disposes what a load has given after its owner was disposed. */
export function disposeLate(cell: Cell, done: Done): void {
  runJobs([cell], [], done);
}

/** Ends all activity in the subtree at once, though an async disposer may hold up the rest. */
function seal(top: Owner): void {
  if (top.state !== OPEN) return;
  const owners = [top];
  for (const owner of owners) {
    owner.state = SEALED;
    for (const child of owner.children ?? NONE) if (child.state === OPEN) owners.push(child);
  }
  for (const owner of owners.reverse()) {
    const cells = owner.ordered();
    for (let index = cells.length; index--;) cells[index]?.update();
    for (const listener of owner.onDisposing ?? NONE) listener();
  }
}

/** Runs jobs from last to first, synchronously until one has to be waited for. */
function runJobs(jobs: Job[], errors: unknown[], done: Done): void {
  const resume = (): void => runJobs(jobs, errors, done);
  for (let job = jobs.pop(); job; job = jobs.pop()) {
    if (job instanceof Cell) {
      const waiting = callNextDisposer(job, jobs, errors);
      if (waiting) return void waiting.then(resume);
    } else if (typeof job === 'function') {
      job();
    } else if (job.state === CLOSING) {
      // Another call is disposing it, and the rest may be what it still needs.
      return void (job.onDisposed ??= []).push(resume);
    } else if (job.state === SEALED) {
      job.state = CLOSING;
      jobs.push(finish.bind(undefined, job));
      for (const cell of job.ordered()) jobs.push(cell);
      for (const child of job.children ?? NONE) jobs.push(child);
    }
  }
  const message = errors.length && `Disposal failed: ${errors.map((error) => describe(error)).join('; ')}`;
  done(message ? new AggregateError(errors, message) : undefined);
}

function callNextDisposer(cell: Cell, jobs: Job[], errors: unknown[]): Promise<unknown> | undefined {
  const outer = running;
  running = cell.owner;
  try {
    const call = (cell.disposers ??= disposersOf(cell)).shift();
    if (cell.disposers.length) jobs.push(cell);
    const result = call && (observer?.disposing(running, cell.plan.binding as Binding, call) ?? call)();
    if (isThenable(result)) return Promise.resolve(result).catch((error: unknown) => errors.push(error));
  } catch (error) {
    errors.push(error);
  } finally {
    running = outer;
  }
  return undefined;
}

function finish(owner: Owner): void {
  owner.state = CLOSED;
  owner.cells = [];
  owner.values = NONE;
  owner.tracked = undefined;
  owner.onDisposing?.clear();
  owner.parent?.children?.delete(owner);
  observer?.changed(owner);
  for (const resume of owner.onDisposed?.splice(0) ?? NONE) resume();
}
