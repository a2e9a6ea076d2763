import { inBackground, nameOf, NONE, withNeeds, type AnyId, type Cell } from '../core/internal.js';
import { runningLoads } from './failures.js';
import type { Handle } from './handle.js';
import { watchWaiting, type IsWaiting } from './react-state.js';

/*
 * Development only. A load keeps what it needs running, but nothing says what any other promise needs. One that waits
 * for what an `onMount` starts never settles, as nothing mounts behind a fallback. So a long wait is named.
 */

/** Long enough for a slow request or chunk that needs nothing of ours. */
const LONG_WAIT_MS = 5000;

/** It holds nothing strongly, so that watching delays no collection. */
interface Watch {
  readonly cell: WeakRef<Cell>;
  readonly isWaiting: () => boolean;
}

const latestWatches = new WeakMap<Cell, Watch>();
const reported = new WeakSet<Cell>();
const places = new WeakMap<Handle, IsWaiting>();

function report(watches: readonly Watch[]): void {
  const names = new Set<string>();
  for (const watch of watches) {
    const cell = watch.cell.deref();
    if (!cell || cell.unmount || cell.owner.disposed || reported.has(cell)) continue;
    if (latestWatches.get(cell) !== watch || !watch.isWaiting()) continue;
    const loads = runningLoads(cell.owner.shape.tree);
    if (loads.size) {
      void Promise.allSettled(loads).then(() => inBackground(() => report([watch]), LONG_WAIT_MS));
    } else {
      reported.add(cell);
      names.add(nameOf(cell.plan.binding?.id as AnyId));
    }
  }
  if (!names.size) return;
  console.warn(
    `scopewell: React is still waiting for a promise, and may be stuck: onMount() of ${[...names].join(', ')} does not ` +
      'run until it has settled. If the promise needs that, load the data with toAsync, which keeps its dependencies running.',
  );
}

function watchCells(cells: Iterable<Cell>, isWaiting: () => boolean): void {
  const watches = [...cells]
    .filter(({ onMount }) => onMount)
    .map((cell) => {
      const watch = { cell: new WeakRef(cell), isWaiting };
      latestWatches.set(cell, watch);
      return watch;
    });
  if (watches.length) inBackground(report.bind(undefined, watches), LONG_WAIT_MS);
}

/** For what a hook has just built, which mounts when its render commits. */
export function watchUnmounted(used: readonly Cell[]): void {
  const isWaiting = watchWaiting();
  if (isWaiting) watchCells(withNeeds(used), isWaiting.bind(undefined, 'in any way'));
}

/** Notes, during render, which Suspense boundaries can hide `handle`. */
export function noteBoundaries(handle: Handle): void {
  const isWaiting = handle.owner && !handle.isCommitted && watchWaiting();
  if (isWaiting) places.set(handle, isWaiting);
}

/** Hides the owner of `handle`, and watches what that stops. */
export function hideAndWatch(handle: Handle): void {
  const running = handle.owner?.ordered().filter(({ unmount }) => unmount) ?? NONE;
  handle.owner?.hide();
  const isWaiting = places.get(handle);
  if (isWaiting) watchCells(running, isWaiting.bind(undefined, 'behind a fallback'));
}
