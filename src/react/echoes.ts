import { inMicrotask, nameOf, NONE, sameEntry, ServiceError, type Provided } from '../core/internal.js';
import { clock, whenReactRests } from './clock.js';
import type { Handle } from './handle.js';
import { isScheduled, isUpdating } from './lanes.js';
import { rootAround } from './react-state.js';

/*
 * When a fallback gives way, React runs the layout effects behind it again. One that sets state causes a render: an
 * echo. With a value that is new in each render, that starts another load, whose end causes the next echo. Each step
 * looks like one of a correct chain of loads, so nothing may be skipped. But the chain must not go on in silence.
 */

/** As many as React allows nested updates. */
const MOST_ECHOES = 50;
/** Reading through values takes time and runs their getters, which a short chain is spared. */
const UNREAD_ECHOES = 10;

let isRevealDue = false;
/** When a commit ended a wait, for as long as renders may be its echoes; see `clock`. */
let reveal = 0;

/** React is retrying. */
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
  // StrictMode runs passive effects again too, whose renders come later.
  // If they change no state, only a hook has rendered, and React drops the stand-in that it got.
  if (process.env.NODE_ENV !== 'production' && handle && (handle.onStandIn ?? handle.caller.drafts?.size))
    whenReactRests(end, isScheduled.bind(undefined, rootAround(handle)));
  else inMicrotask(end);
}

/** JSON leaves out what is in a `Map`, a `Set` or `URLSearchParams`. */
function withEntries(_: string, value: { entries?: () => Iterable<unknown> } | null | undefined): unknown {
  return typeof value?.entries === 'function' && !Array.isArray(value) ? [...value.entries()] : value;
}

/** Whether only its identity is known to be new, as that of a callback or a nested literal is. */
function looksUnchanged(before: Provided, { value }: Provided): boolean {
  try {
    return JSON.stringify(before.value, withEntries) === JSON.stringify(value, withEntries);
  } catch {
    return false;
  }
}

/** For a mounted caller that wants another handle than its `own`. Throws if it has echoed for too long. */
export function countEcho(own: Handle, wanted: Handle): void {
  if (!isUpdating(rootAround(wanted))) return;
  const { caller, values } = wanted;
  const before = (entry: Provided): Provided => own.values[values.indexOf(entry)] ?? entry;
  const changed = reveal ? values.filter((entry) => !sameEntry(before(entry), entry)) : NONE;
  const earlier = (caller.echoes ?? NONE).filter((at) => at > clock.input && at !== reveal);
  const isEcho =
    changed.length &&
    (earlier.length < UNREAD_ECHOES || changed.every((entry) => looksUnchanged(before(entry), entry)));
  caller.echoes = isEcho ? [reveal, ...earlier] : NONE;
  if (caller.echoes.length <= MOST_ECHOES) return;
  const names = changed.map(({ id }) => nameOf(id)).join(' or ');
  throw new ServiceError(
    'INVALID',
    `Each load causes a render in which the value ${names} is a new one, and so another load. Memoize it, or pass it with provideLive().`,
  );
}
