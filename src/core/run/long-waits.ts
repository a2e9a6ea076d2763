import { nameOf } from '../ids.js';
import type { Binding } from '../model/binding.js';
import type { Tree } from '../model/shape.js';
import { inBackground } from '../timers.js';
import type { Attempt } from './attempt.js';
import type { Cell } from './cell.js';
import type { Owner } from './owner.js';

// Development only: every call to this file sits behind a check of NODE_ENV.
// Nothing tells a wait that will never end from a slow one, so it cannot be refused. It is named if it lasts.

const LONG_WAIT_MS = 5000;
const SHOWN_NAMES = 12;

/** The running loads that no warning has named, with their timers. Weak, so that an abandoned load can be collected. */
type Watched = Map<WeakRef<Cell>, ReturnType<typeof inBackground>>;

const watchedByTree = new WeakMap<Tree, Watched>();

/** Warns if the load of `cell` lasts, once for all the loads that are then running under its root. */
export function watchLoad(cell: Cell, attempt: Attempt): void {
  const { tree } = cell.owner.shape;
  const watched: Watched = watchedByTree.get(tree) ?? new Map();
  const load = new WeakRef(cell);
  watched.set(load, inBackground(warnOfLoads.bind(undefined, watched, load), LONG_WAIT_MS));
  watchedByTree.set(tree, watched);
  (attempt.onSettled ??= []).push(() => forget(watched, load));
}

function forget(watched: Watched, load: WeakRef<Cell>): void {
  clearTimeout(watched.get(load));
  watched.delete(load);
}

const isWanted = (cell: Cell | undefined): cell is Cell => cell?.owner.disposed === false;

function warnOfLoads(watched: Watched, overdue: WeakRef<Cell>): void {
  if (!isWanted(overdue.deref())) return forget(watched, overdue);
  const loading = [...watched.keys()].map((load) => load.deref()).filter(isWanted);
  for (const load of watched.keys()) forget(watched, load);

  const owners = new Set(loading.map(({ owner }) => owner));
  for (const { parent } of owners) if (parent) owners.add(parent);
  const unmounted = [...owners].flatMap((owner) => owner.ordered()).filter((cell) => cell.onMount && !cell.unmount);
  console.warn(
    `scopewell: still loading after ${LONG_WAIT_MS / 1000} s: ${namesOf(loading)}. ` +
      'If a load awaits a service that needs it, neither will ever end.' +
      (unmounted.length
        ? ` Not mounted: ${namesOf(unmounted)}. If a load waits for what one of these starts, make that service its ` +
          'dependency, and let React commit its scope: give a <Scope> a fallback, and a key if its values change in a ' +
          'transition, or put a <Suspense> inside the provider.'
        : ''),
  );
}

function namesOf(cells: readonly Cell[]): string {
  const names = [...new Set(cells.map(({ plan }) => nameOf((plan.binding as Binding).id)))];
  const more = names.splice(SHOWN_NAMES).length;
  return names.join(', ') + (more ? ` and ${more} more` : '');
}

/** Warns if a call of `dispose` has to wait long for the disposal of `owner` that is already running. */
export function watchDisposal(owner: Owner): void {
  const message =
    `scopewell: dispose() is still waiting for a disposer of the scope "${owner.scope.shape.label}" that was already ` +
    'running. If that disposer awaits this call, neither will ever end: do not await dispose() in a disposer.';
  const timer = inBackground(() => console.warn(message), LONG_WAIT_MS);
  (owner.onDisposed ??= []).push(() => clearTimeout(timer));
}
