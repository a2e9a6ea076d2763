import { NONE, postOrder } from '../collections.js';
import { nameOf } from '../ids.js';
import type { Binding } from '../model/binding.js';
import { SYNC } from './attempt.js';
import { callingLoad, mayBeCalling } from './calling-load.js';
import { LOADING, type Cell } from './cell.js';
import { PATIENCE_MS } from './load-needs.js';
import { ignore, isPending } from './pending.js';
import type { Plan } from './plan.js';

// A load waits for the loads among its `needs`. A loop of such waits never ends, and throws nothing by itself.

/** A shortest chain of running loads, each waiting for the next, from one of `starts` to one that `isGoal` accepts. */
export function chainOfWaits(
  starts: readonly Cell[],
  isGoal: (cell: Cell) => boolean,
  waitsOf = (cell: Cell): readonly Cell[] => cell.needs ?? NONE,
): Binding[] | undefined {
  const chains = new Map(starts.map((cell): [Cell, Binding[]] => [cell, []]));
  for (const [cell, before] of chains) {
    if (cell.state !== LOADING) continue;
    const chain = [...before, cell.plan.binding as Binding];
    if (isGoal(cell)) return chain;
    for (const next of waitsOf(cell)) if (!chains.has(next)) chains.set(next, chain);
  }
  return undefined;
}

// The rest is for development only. Nothing tells whether a load awaits what it has asked for, so a loop
// through such a call is not refused, but named if it lasts.

/** Who has made a call: a load, or the plan of a factory, deferred or chooser, whose function a load may hold. */
type Caller = Cell | Plan;

/** What the calls of each are waiting for. */
const askedFor = new WeakMap<Caller, Set<readonly Cell[]>>();

/** What the calls of each have given, by binding. */
const gave = new WeakMap<Caller, Map<unknown, Plan>>();

function noteCall(caller: Caller | undefined, target: Plan): void {
  if (caller && target.lazy)
    gave.set(caller, (gave.get(caller) ?? new Map<unknown, Plan>()).set(target.binding, target));
}

/** The lazy plans whose functions a service holds, itself or through its dependencies. */
function lazyPlansOf(cell: Cell): Plan[] {
  return postOrder([cell.plan, ...(gave.get(cell)?.values() ?? [])], (held) =>
    [...held.needs, ...((held.choice && held.builtLater?.values()) ?? []), ...(gave.get(held)?.values() ?? [])].filter(
      ({ lazy }) => lazy,
    ),
  );
}

const loadsNeeded = ({ needs = NONE }: Cell): Cell[] => needs.filter(({ state }) => state === LOADING);

/** Only a load that has all its dependencies can be calling their functions. */
const callersIn = (cell: Cell): Caller[] => [cell, ...(loadsNeeded(cell).length ? [] : lazyPlansOf(cell))];

const waitsOf = (cell: Cell): Cell[] => [
  ...loadsNeeded(cell),
  ...callersIn(cell).flatMap((caller) => [...(askedFor.get(caller) ?? [])].flat()),
];

function warn(chain: readonly Binding[], isCallerKnown: boolean): void {
  const names = chain.map(({ id }) => nameOf(id));
  const [asked, caller] = [names[0] as string, names.at(-1) as string];
  console.warn(
    `scopewell: ${caller} is still loading, and may be waiting in a cycle: ${[caller, ...names].join(' → ')}. ` +
      (isCallerKnown
        ? `Its load asked for ${asked}, which cannot finish before it does. Do not await that call in the load.`
        : `getAsync() was asked for ${asked} during that load. If the load awaits that call, neither will ever end.`),
  );
}

/** Warns if the loads in `cells`, which a call is waiting for, are themselves waiting for the caller. Gives the cleanup. */
function watchCall(caller: Caller, cells: readonly Cell[]): () => void {
  const calls = askedFor.get(caller) ?? new Set();
  askedFor.set(caller, calls.add(cells));
  const timer = setTimeout(() => {
    const chain = chainOfWaits(cells, (cell) => callersIn(cell).includes(caller), waitsOf);
    if (chain) warn(chain, true);
  }, PATIENCE_MS);
  return () => {
    clearTimeout(timer);
    calls.delete(cells);
  };
}

/** A call from nobody knows where is most often from outside the load, which is then merely slow. */
const UNKNOWN_CALLER_PATIENCE_MS = 10_000;

const suspected = new WeakSet<Cell>();

/** The same for a call that any load which is running may have made. Each load is named once. */
function watchUnknownCall(cells: readonly Cell[]): (() => void) | undefined {
  const suspects = postOrder(cells, waitsOf).filter((cell) => cell.state === LOADING && mayBeCalling(cell));
  if (!suspects.length) return undefined;
  const timer = setTimeout(() => {
    const isSuspect = (cell: Cell): boolean => suspects.includes(cell) && !suspected.has(cell) && !!suspected.add(cell);
    const chain = chainOfWaits(cells, isSuspect, waitsOf);
    if (chain) warn(chain, false);
  }, UNKNOWN_CALLER_PATIENCE_MS);
  return () => clearTimeout(timer);
}

/** `target`, with a warning if the request for it stays in a loop. Without `caller`, that is looked for on the stack. */
export function watched(target: Plan, caller?: Caller): Plan {
  if (!target.async && !target.lazy) return target;
  const get: Plan['get'] = (owner, attempt) => {
    const result = target.get(owner, attempt);
    if (!isPending(result)) {
      noteCall(caller, target);
    } else if (attempt.mode !== SYNC) {
      const cells = [...(attempt.used ?? NONE)];
      const known = caller ?? callingLoad();
      const stop = known ? watchCall(known, cells) : watchUnknownCall(cells);
      // A load that is stalled never settles, but the call ends with its scope.
      const stopListening = stop && !caller ? owner.whenDisposing(stop) : undefined;
      void result.promise.then(() => noteCall(caller, target), ignore).then(() => (stop?.(), stopListening?.()));
    }
    return result;
  };
  return { ...target, get };
}
