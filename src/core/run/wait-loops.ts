import { NONE, postOrder } from '../collections.js';
import { nameOf } from '../ids.js';
import type { Binding } from '../model/binding.js';
import { LOADING, type Cell } from './cell.js';
import { PATIENCE_MS } from './load-needs.js';
import { ignore, type Pending } from './pending.js';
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

/** What the calls of each factory, deferred or chooser are waiting for. */
const askedFor = new WeakMap<Plan, Set<readonly Cell[]>>();

/** What the calls of each have given, by binding. */
const gave = new WeakMap<Plan, Map<unknown, Plan>>();

export function noteCall(lazy: Plan, target: Plan): void {
  if (target.lazy) gave.set(lazy, (gave.get(lazy) ?? new Map<unknown, Plan>()).set(target.binding, target));
}

/** The lazy plans whose functions a service holds, itself or through its dependencies. */
function lazyPlansOf({ plan }: Cell): Plan[] {
  return postOrder([plan], (held) =>
    [...held.needs, ...((held.choice && held.builtLater?.values()) ?? []), ...(gave.get(held)?.values() ?? [])].filter(
      ({ lazy }) => lazy,
    ),
  );
}

/** Warns if the loads in `cells`, which a call of `lazy` is waiting for, are themselves waiting for the caller. */
export function warnIfWaitingInLoop(lazy: Plan, cells: readonly Cell[], { promise }: Pending): void {
  const calls = askedFor.get(lazy) ?? new Set();
  askedFor.set(lazy, calls.add(cells));
  const loadsNeeded = ({ needs = NONE }: Cell): Cell[] => needs.filter(({ state }) => state === LOADING);
  // Only a load that has all its dependencies can be making calls.
  const callable = (cell: Cell): Plan[] => (loadsNeeded(cell).length ? [] : lazyPlansOf(cell));
  const timer = setTimeout(() => {
    const chain = chainOfWaits(
      cells,
      (cell) => callable(cell).includes(lazy),
      (cell) => [...loadsNeeded(cell), ...callable(cell).flatMap((plan) => [...(askedFor.get(plan) ?? [])].flat())],
    );
    if (!chain) return;
    const names = chain.map(({ id }) => nameOf(id));
    const caller = names.at(-1) as string;
    console.warn(
      `scopewell: ${caller} is still loading, and may be waiting in a cycle: ${[caller, ...names].join(' → ')}. ` +
        `Its load asked for ${names[0] as string}, which cannot finish before it does. Do not await that call in the load.`,
    );
  }, PATIENCE_MS);
  void promise.catch(ignore).then(() => {
    clearTimeout(timer);
    calls.delete(cells);
  });
}
