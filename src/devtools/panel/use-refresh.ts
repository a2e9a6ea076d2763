import { useEffect, useReducer } from 'react';
import type { Inspector } from '../inspect/inspector.js';

/** A burst of events costs one render. */
const BATCH_MS = 100;
/** For what the core does not report: a load that starts, a scope that is hidden, a change inside an instance. */
const POLL_MS = 1000;

/** Renders the caller again when the app may have changed, always from a timer. Returns a way to do it now. */
export function useRefresh(inspector: Inspector): () => void {
  const [, refresh] = useReducer((count: number) => count + 1, 0);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const schedule = (): void => {
      timer ??= setTimeout(() => {
        timer = undefined;
        refresh();
      }, BATCH_MS);
    };
    const unsubscribe = inspector.subscribe(schedule);
    const poll = setInterval(schedule, POLL_MS);
    // Something may have happened between the render and this effect.
    schedule();
    return () => {
      unsubscribe();
      clearInterval(poll);
      clearTimeout(timer);
    };
  }, [inspector]);

  return refresh;
}
