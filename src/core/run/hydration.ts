import type { Cell } from './cell.js';
import type { Owner } from './owner.js';

/** Hears of the moments after which a store may no longer have the state that a server rendered. */
export interface StoreWatcher {
  /** A request has taken a shared instance, perhaps to build another from it. */
  using(cell: Cell): void;
  built(cell: Cell): void;
  waking(cell: Cell): void;
  committing(owner: Owner): void;
}

/** Empty until a page hydrates. */
export const hydration: { watcher?: StoreWatcher } = {};
