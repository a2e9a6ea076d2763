import { inMicrotask, stateEvents } from '../../../core/internal.js';
import { isRendering, reactRootOf } from '../../react-internals.js';
import type { Access } from '../../../stores/view.js';
import { componentOf, shownFibers, type Fiber, type Root } from './fiber.js';
import { Recorder, type Read } from './recorder.js';
import { isInUse, isStale } from './verdict.js';

/*
 * Development only: the warning for a component that React Compiler has frozen.
 *
 * The compiler keeps `cart.canPay()` and `<Total cart={cart}>` for as long as `cart` is the same object, which an
 * instance always is. So recorder.ts notes each read of a `ViewModel`'s state in the render of a compiled
 * component. After that state has changed and React has caught up, verdict.ts says which of them are stale.
 */

const CHECK_INTERVAL_MS = 20;
/** A root that stays busy for this many checks is left until the next change. */
const MAX_CHECKS = 50;

/** The latest state of each view model that has been read, and the roots that read it. */
const watched = new WeakMap<object, { state: object; readonly roots: Set<Root> }>();
const readsByFiber = new WeakMap<Fiber, Read[]>();
const rootsToCheck = new WeakSet<Root>();
const warned = new WeakSet<object>();
let recorder: Recorder | undefined;
let viewedStore: object | undefined;

/** Starts to listen to every `ViewModel`. */
export function watchForStaleReads(): void {
  stateEvents.read = onRead;
  stateEvents.changed = onChange;
}

/** Runs the reads of a view of `store`, which are never stale. */
export function unwatched(store: object): Access {
  return (read) => {
    const outer = viewedStore;
    viewedStore = store;
    try {
      return read();
    } finally {
      viewedStore = outer;
    }
  };
}

function onRead(viewModel: object, state: object): void {
  if (viewModel === viewedStore || !isRendering()) return;
  if (!watched.has(viewModel)) watched.set(viewModel, { state, roots: new Set() });
  if (!recorder) inMicrotask(keepReads);
  (recorder ??= new Recorder()).record(viewModel, state);
}

function keepReads(): void {
  const reads = recorder?.finish() ?? [];
  recorder = undefined;
  for (const fiber of new Set(reads.map((read) => read.fiber))) {
    readsByFiber.set(fiber, readsByFiber.get(fiber)?.filter((read) => isInUse(read, fiber)) ?? []);
  }
  for (const read of reads) {
    const root = reactRootOf(read.fiber) as unknown as Root;
    const viewModel = watched.get(read.viewModel);
    readsByFiber.get(read.fiber)?.push(read);
    viewModel?.roots.add(root);
    if (viewModel?.state !== read.state) checkSoon(root);
  }
}

function onChange(viewModel: object, state: object): void {
  const known = watched.get(viewModel);
  if (!known) return;
  known.state = state;
  for (const root of known.roots) checkSoon(root);
}

/** Waits until the root is idle twice in a row, because React's effects may yet start a render. */
function checkSoon(root: Root): void {
  if (!root || rootsToCheck.has(root)) return;
  rootsToCheck.add(root);
  let [checks, idleChecks] = [0, 0];
  const timer = setInterval(() => {
    idleChecks = root.pendingLanes === 0 ? idleChecks + 1 : 0;
    if (idleChecks < 2 && ++checks < MAX_CHECKS) return;
    clearInterval(timer);
    rootsToCheck.delete(root);
    if (idleChecks === 2) shownFibers(root).forEach(check);
  }, CHECK_INTERVAL_MS);
}

function check(fiber: Fiber): void {
  const reads = [fiber, fiber.alternate].flatMap((side) => (side && readsByFiber.get(side)) ?? []);
  if (!reads.length || warned.has(componentOf(fiber))) return;
  const stale = reads.find((read) => isStale(read, fiber, watched.get(read.viewModel)?.state ?? read.state));
  if (!stale) return;
  const component = componentOf(fiber);
  warned.add(component);
  const name = stale.viewModel.constructor.name;
  const cause = stale.block
    ? 'React Compiler keeps the result for as long as that is the same object'
    : 'does not subscribe to it. React Compiler does not render a component again for the same props';
  console.warn(
    `scopewell: <${component.displayName ?? (component.name || 'Anonymous')}> shows an old state of ${name}. ` +
      `It reads from the instance in render, and ${cause}. Pass the ${name} to useView(), and read from what that gives.`,
  );
}
