import { NONE } from '../collections.js';
import { inMicrotask } from '../microtask.js';
import type { Attempt } from './attempt.js';
import type { Cell } from './cell.js';

/** React 19 keeps a fallback up for 300 ms after a load, and a socket should not close and reopen in that time. */
const LINGER_MS = 500;

/**
 * Mounts `needs`, and what they were built from, until the load of `attempt` ends, even while a fallback hides
 * them: the load may be waiting for what their `onMount` starts. Only what React has committed ever mounts.
 */
export function runDuringLoad(attempt: Attempt, needs: readonly Cell[]): void {
  const { owner } = attempt.cell as Cell;
  const seen = new Set<Cell>();
  const cells: Cell[] = [];
  const add = (cell: Cell): void => {
    if (seen.has(cell)) return;
    seen.add(cell);
    for (const need of cell.needs ?? NONE) add(need);
    cells.push(cell);
    cell.loads = (cell.loads ?? 0) + 1;
    cell.owner.scope.servesLoads = true;
  };
  needs.forEach(add);
  // The load may have begun in render, where nothing mounts.
  inMicrotask(() => cells.forEach((cell) => cell.update()));

  const release = (succeeded?: boolean): void => {
    unsubscribe();
    for (const cell of cells.splice(0).reverse()) {
      (cell.loads as number)--;
      if (succeeded && cell.unmount && !(cell.awake && cell.owner.shown)) linger(cell);
      cell.update();
    }
  };
  const unsubscribe = owner.whenDisposing(release);
  (attempt.onSettled ??= []).push(release);
}

function linger(cell: Cell): void {
  const timer = (cell.lingering = setTimeout(() => {
    if (cell.lingering === timer) cell.lingering = undefined;
    cell.update();
  }, LINGER_MS));
}
