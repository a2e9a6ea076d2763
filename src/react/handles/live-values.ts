import { useInsertionEffect } from 'react';
import { liveValueOf, passLiveValues, type Provided } from '../../core/internal.js';
import type { Handle } from './handle.js';
import { useCommitEffect } from './mounting.js';

/** Passes live values and callbacks on at each commit. */
export function useLiveValues({ owner }: Handle, values: readonly Provided[]): void {
  // A hook's layout effect comes after those of its children. An insertion effect does not, but may not update React.
  useInsertionEffect(() => owner?.guard(() => passLiveValues(owner.slots, values)));
  useCommitEffect(() =>
    values.forEach(({ live }, index) => live && owner?.guard(() => liveValueOf(owner.slots[index])?.tell?.())),
  );
}
