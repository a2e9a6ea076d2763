import type { Cell } from '../../core/internal.js';

/** A render that waits for a load is woken this often. */
export const WAKE_MS = 10_000;
/** How long React then has to ask again. */
export const ANSWER_MS = 2000;

// Taken at import, out of the reach of fake timers: a test that runs all of those would never finish.
const { setTimeout, clearTimeout } = globalThis;

/** Runs `action` after a time, unless the returned function is called first. It does not keep Node from ending. */
export function later(action: () => void, milliseconds: number): () => void {
  const timer = setTimeout(action, milliseconds);
  (timer as { unref?(): void }).unref?.();
  return () => clearTimeout(timer);
}

interface Wait {
  readonly promise: Promise<unknown>;
  readonly wake: () => void;
}

const waits = new Map<Promise<unknown>, Wait>();

/**
 * The promise that React gets in place of `load`. It resolves when that settles, and otherwise after a time, which
 * also frees all that waits for it from a load that hangs. Nobody is woken by time once its `cells` are disposed.
 */
export function waitFor(load: Promise<unknown>, cells: readonly Cell[]): Promise<unknown> {
  if (!waits.has(load)) {
    let wake!: () => void;
    const promise = new Promise<void>((resolve) => {
      const cancel = later(() => (cells.every(({ owner }) => owner.disposed) ? waits.delete(load) : wake()), WAKE_MS);
      wake = () => {
        cancel();
        waits.delete(load);
        resolve();
      };
    });
    waits.set(load, { promise, wake });
    load.then(wake, wake);
  }
  return (waits.get(load) as Wait).promise;
}

/** Wakes every render that is waiting for a load. */
export function wakeAll(): void {
  for (const { wake } of waits.values()) wake();
}
