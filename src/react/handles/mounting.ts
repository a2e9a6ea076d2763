import { useEffect, useLayoutEffect, useMemo, type DependencyList, type EffectCallback } from 'react';
import { host, type Sleeper } from '../../core/internal.js';
import { isRendering, isServer, isReact18 } from '../react-internals.js';

/** `useLayoutEffect`, without React 18's warning on a server. */
export function useCommitEffect(effect: EffectCallback, deps?: DependencyList): void {
  const useLayout = process.env.NODE_ENV !== 'production' && isServer() ? useEffect : useLayoutEffect;
  useLayout(useLatestCleanup(effect), deps);
}

/**
 * When Suspense shows a tree again, React 18 can go on to call the cleanup of an earlier run of a layout effect,
 * and never that of the latest. So every cleanup that it gets calls the latest one.
 */
function useSharedCleanup(effect: EffectCallback): EffectCallback {
  // Not a ref, which the stale-read warning would take for the component's own.
  const latest = useMemo((): { cleanup?: ReturnType<EffectCallback> } => ({}), []);
  const replace = (next: ReturnType<EffectCallback>): void => {
    const { cleanup } = latest;
    // oxlint-disable-next-line react/immutability -- a record that only effects touch
    latest.cleanup = next;
    cleanup?.();
  };
  return () => {
    replace(effect());
    return () => replace(undefined);
  };
}

const useLatestCleanup: typeof useSharedCleanup = isReact18 ? useSharedCleanup : (effect) => effect;

/** What was built in render behind the hooks' back, by `scope.get` or a factory. It mounts at the next commit. */
let strays: Sleeper[] = [];

export function wakeStrays(): void {
  if (!strays.length) return;
  const sleepers = strays;
  strays = [];
  for (const sleeper of sleepers) sleeper.wake();
}

// Set at import, since a root scope can be made in a render before any provider has run.
host.postpone = (sleepers: readonly Sleeper[]): boolean => {
  if (!isRendering()) return false;
  if (isServer()) return true;
  // For a commit in which none of our effects runs.
  if (!strays.length) setTimeout(wakeStrays);
  strays.push(...sleepers);
  return true;
};
