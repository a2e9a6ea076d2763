import { useInsertionEffect } from 'react';
import type { LiveStore, Provided } from '../core/internal.js';
import type { Handle } from './handle.js';
import { isRef } from './loops.js';
import { useCommitEffect } from './mounting.js';

/** Passes live values on to their stores at each commit. */
export function useLiveValues({ owner }: Handle, values: readonly Provided[]): void {
  const forEachStore = (action: (store: LiveStore, entry: Provided) => void): void =>
    values.forEach((entry, index) => {
      const store = entry.live && (owner?.slots[index] as LiveStore | undefined);
      if (store) owner?.guard(() => action(store, entry));
    });
  // A hook's layout effect comes after those of its children. An insertion effect does not, but may not update React.
  useInsertionEffect(() =>
    // The store may have a look-alike from a render that was dropped.
    forEachStore((store, { value, equals }) => store.set(value, equals ?? (isRef(value) ? Object.is : undefined))),
  );
  useCommitEffect(() => forEachStore((store) => store.tell()));
}
