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
  /** React came to rest, or had a reason to start again. */
  rest: 1,
  /** A hook threw an error, after which React starts again in the same task. */
  error: 0,
  /** A caller asked for a handle in a render for an update, which is no retry. */
  update: 0,
  /** A boundary has been reset after a foreign error, such as a rejected promise that a parked service keeps. */
  reset: 0,
  /** A load that a parked handle holds has settled. */
  settled: 0,
};

/** Calls `action` once React seems to have no render in progress. That is a hint, and nothing unsafe may rest on it. */
export function whenReactRests(
  action: () => void,
  isBusy: () => boolean,
  start: number = performance.now(),
  last = -Infinity,
): void {
  const { settled } = clock;
  setTimeout(() => {
    const now = performance.now();
    // After a load, React has work that it may not have begun.
    const isQuiet = now - last < SLICE_MS && settled === clock.settled && !isBusy();
    if (!actQueue()?.length && (isQuiet || now - start > LONGEST_WORK_MS)) action();
    else whenReactRests(action, isBusy, start, now);
  });
}
