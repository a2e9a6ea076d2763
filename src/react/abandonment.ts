import type { Owner } from '../core/internal.js';
import type { Lease } from './lease.js';

/** A root is held strongly, as nothing else would keep it for its disposal. */
const collected = new FinalizationRegistry<Owner | WeakRef<Owner>>((owner) =>
  (owner instanceof WeakRef ? owner.deref() : owner)?.discard(),
);
let unwatched: Lease[] = [];

/** Disposes a lease's owner if React drops the render. Most leases commit within the task, and cost nothing here. */
export function watchForAbandonment(lease: Lease): void {
  if (unwatched.push(lease) > 1) return;
  queueMicrotask(() => {
    for (const draft of unwatched) {
      const { owner } = draft;
      if (owner && draft.free && !draft.end)
        collected.register(draft, draft.parent ? new WeakRef(owner) : owner, draft);
    }
    unwatched = [];
  });
}

/** From its commit on, effects end a lease. */
export function stopWatching(lease: Lease): void {
  if (!lease.parent) collected.unregister(lease);
}
