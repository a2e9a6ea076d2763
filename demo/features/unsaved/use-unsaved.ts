import { useEffect } from 'react';
import { matchPath, useLocation } from 'react-router';
import { useService } from 'scopewell';
import { UnsavedWork } from './unsaved-work.ts';

/**
 * While there is a `warning`, the user is asked before leaving.
 * `keptWithin` is the pattern of the paths at which the input lives on. By default that is the current path alone.
 */
export function useUnsaved(warning: string | false, keptWithin?: string): void {
  const here = useLocation().pathname;
  const work = useService(UnsavedWork);
  useEffect(
    () =>
      work.add((pathname) => {
        const isKept = pathname && matchPath(keptWithin ?? here, pathname);
        return warning && !isKept ? warning : undefined;
      }),
    [work, warning, keptWithin, here],
  );
}
