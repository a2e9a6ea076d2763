import { clock } from './clock.js';
import type { Handle } from './handle.js';
import { hasStaleStore } from './react-state.js';
import type { Spot } from './spots.js';

// A component that has not mounted has not subscribed to the stores that it reads, so their changes are no updates.

function noteInput(): void {
  clock.input = ++clock.now;
}

/** A store that is read through state, as jotai's is, cannot be asked. But it is mostly the user who changes one. */
export function watchInput(): void {
  for (const type of ['input', 'keydown', 'click']) globalThis.addEventListener?.(type, noteInput, true);
}

/** Whether a store may have changed since a render opened `spot`. */
export function mayBeOutdated({ openedAt, handle }: Spot): boolean {
  return openedAt < clock.input || hasStaleStore(handle as Handle);
}
