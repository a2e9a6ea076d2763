import { NONE } from '../collections.js';
import { describe } from '../describe.js';
import { MAX_DEPTH } from '../lookup/fault.js';
import { inMicrotask } from '../microtask.js';
import type { Binding } from '../model/binding.js';
import { Cell } from './cell.js';
import { PATIENCE_MS } from './load-needs.js';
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
/** How many disposers are on the stack. Each may release another product, so past a limit the rest waits a microtask. */
let nesting = 0;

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
  if (nesting > MAX_DEPTH) return inMicrotask(resume);
  for (let job = jobs.pop(); job; job = jobs.pop()) {
    if (job instanceof Cell) {
      const waiting = callNextDisposer(job, jobs, errors);
      if (waiting) return void waiting.then(resume);
    } else if (typeof job === 'function') {
      job();
    } else if (job.state === CLOSING) {
      // Another call is disposing it, and the rest may be what it still needs.
      if (process.env.NODE_ENV !== 'production') warnIfStuck(job);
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
  nesting++;
  try {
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

/** After an `await`, nothing tells a disposer's call from any other, so a wait for itself can only be named. */
function warnIfStuck(owner: Owner): void {
  const timer = setTimeout(() => {
    console.warn(
      `scopewell: dispose() is still waiting for a disposer of the scope "${owner.scope.shape.label}" that was already ` +
        'running. If that disposer awaits this call, neither will ever end: do not await dispose() in a disposer.',
    );
  }, PATIENCE_MS);
  (owner.onDisposed ??= []).push(() => clearTimeout(timer));
}
