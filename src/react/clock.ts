import { actQueue } from './react-state.js';

/** React works in slices of at least this long, one straight after the other. */
const SLICE_MS = 5;
/** For where timers are too coarse to show a gap between slices, as in a background tab. */
const LONGEST_WORK_MS = 2500;

/** A counter that puts events in order, and its reading at the last event of each kind. */
export const clock = {
  now: 1,
  /** What was held before this may belong to a render that React has dropped. A pass is at most one task. */
  pass: 1,
  /** React came to rest, or has been at work for so long that waiting for that is no use. */
  rest: 1,
  /** The last of those at which React was seen to be at rest. */
  quiet: 1,
  /** Every earlier render is known to have ended. */
  restart: 1,
  /** A hook threw an error, after which React starts again in the same task. */
  error: 0,
  /** A boundary has been reset after a foreign error, such as a rejected promise that a parked service keeps. */
  reset: 0,
  /** The user typed or clicked. */
  input: 0,
};

/** Calls `action` once React seems to have no render in progress. That is a hint, and nothing unsafe may rest on it. */
export function whenReactRests(
  action: (isQuiet: boolean) => void,
  isBusy: () => boolean,
  start: number = performance.now(),
  last = -Infinity,
): void {
  const lastEvent = clock.now;
  setTimeout(() => {
    const now = performance.now();
    // A slice that ends at a `use` is too short to show as a gap. After a load, React has work that it may not have begun.
    const isQuiet = now - last < SLICE_MS && lastEvent === clock.now && !isBusy();
    if (!actQueue()?.length && (isQuiet || now - start > LONGEST_WORK_MS)) action(isQuiet);
    else whenReactRests(action, isBusy, start, now);
  });
}
