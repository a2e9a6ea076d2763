import { startTransition } from 'react';
import { inMicrotask, NONE, sameList } from '../core/internal.js';
import { clock, whenReactRests } from './clock.js';
import type { Handle } from './handle.js';
import { isScheduled, isUpdating } from './lanes.js';
import { hasSameData } from './loops.js';
import { rootAround } from './react-state.js';
import { warnOfEchoes } from './warnings.js';

/*
 * When a fallback gives way, React runs the layout effects behind it again. One that sets state causes a render: an
 * echo. With a value that is new in each render, that starts another load, whose fallback causes the next echo. So a
 * caller that keeps echoing stays with its handle, and gets the next one in a transition, which hides nothing.
 */

/** The echoes in a row that make a loop. */
const LOOP = 4;
/** The same if only callbacks differ, or if the retries have already shown a value to be unstable. */
const LIKELY_LOOP = 2;

let isRevealDue = false;
/** When a commit ended a wait, for as long as renders may be its echoes; see `clock`. */
let reveal = 0;

/** React is retrying, or about to. */
export function expectReveal(): void {
  isRevealDue = true;
}

/** For a render below a scope whose key has changed. A boundary in between would hide a foreign promise's retry from us. */
export function watchForRetry(scope: Handle): void {
  if (!isUpdating(rootAround(scope))) expectReveal();
}

/** For a caller's layout effect. The renders that such effects cause come in the same task. */
export function noteShown(handle?: Handle): void {
  if (!isRevealDue) return;
  isRevealDue = false;
  const own = (reveal = ++clock.now);
  const end = (): void => {
    if (reveal === own) reveal = 0;
  };
  // StrictMode runs passive effects again too, whose renders come later. A second stand-in proves a value to be unstable.
  if (process.env.NODE_ENV !== 'production' && handle?.onStandIn && handle.caller.isCorrecting)
    whenReactRests(end, isScheduled.bind(undefined, rootAround(handle)));
  else inMicrotask(end);
}

function differsOnlyInValues(own: Handle, { open, parent, subject, modules, values }: Handle): boolean {
  return (
    own.matches(open, parent, subject, modules, own.values) &&
    sameList(own.values, values, (a, b) => a.id === b.id && a.live === b.live)
  );
}

/** Whether the caller of `wanted` is to stay with its `own` handle for this render. If so, it renders again by itself. */
export function putsOff(wanted: Handle, own: Handle): boolean {
  const { caller, details } = wanted;
  if (!isUpdating(rootAround(wanted))) return false;
  if (!reveal || !differsOnlyInValues(own, wanted)) {
    caller.echoes = NONE;
    return false;
  }
  caller.echoes = [reveal, ...(caller.echoes ?? NONE).filter((at) => at > clock.input && at !== reveal)];
  if (caller.echoes.length < (caller.hasCommittedFirst || hasSameData(own, wanted) ? LIKELY_LOOP : LOOP)) return false;
  if (process.env.NODE_ENV !== 'production') warnOfEchoes(own, wanted);
  inMicrotask(() => {
    // The transition's own render is no echo.
    reveal = 0;
    // A hook's next stand-in is its last, or the render that corrects it would show the fallback again.
    if (!details) caller.isCorrecting = true;
    startTransition(() => caller.renderAgain());
  });
  return true;
}
