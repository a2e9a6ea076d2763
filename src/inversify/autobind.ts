import type { Newable } from 'inversify';
import type { AnyId } from '../core/ids.js';
import { fault, withPath } from '../core/lookup/fault.js';
import { suits } from '../core/lookup/lookup.js';
import type { Asker, Entry, Qualifier } from '../core/model/binding.js';
import { FRAME, type Shape } from '../core/model/shape.js';
import { askerFor } from '../core/plan/planner.js';
import { READY, type Cell } from '../core/run/cell.js';
import type { Plan } from '../core/run/plan.js';
import { whileLookingUp } from './constraints.js';
import { baseOf, levelsOf, type Level } from './level.js';
import { whilePatched } from './records.js';

/*
 * inversify autobinds a class in two places. A container's table does it when no container has the class at all, and
 * the outermost one has the first turn. The planner does it, in the container that was asked, when every binding of
 * the class refuses the request. Only the second heeds the `autobind` option of a single `get`.
 */

/** Of the `context.get` that is being planned: its `autobind` option, and the scope whose request has led to it. */
export const contextRequest: { autobind?: boolean | undefined; from?: Shape | undefined } = {};

/** The records that were autobound for a scope's request, which the user never wrote. */
export const autobound: WeakSet<object> = new WeakSet();

/** During a dry run, the steps that take out what it has autobound. */
let undo: (() => void)[] | undefined;

/** Runs something that plans but builds nothing, and leaves the containers as they were. */
export function dryRun<T>(run: () => T): T {
  const outer = undo;
  undo = [];
  try {
    return run();
  } finally {
    for (const step of undo) step();
    undo = outer;
  }
}

/** Runs what may have inversify autobind in the container of `level` or its parents, and notes the new records. */
export function notingAutobound<T>({ tables }: Level, run: () => T): T {
  return whilePatched(tables.bindingService, 'set', run, (table, [record], proceed) => {
    autobound.add(record);
    undo?.push(() => {
      table.removeById(record.id);
      tables.planResultCacheService.clearCache();
    });
    proceed();
  });
}

/** The scope in which the request that has led to `asker` was made. */
function originOf(asker: Asker): Shape {
  let first = asker;
  while (first.parent) first = first.parent;
  return contextRequest.from ?? first.shape;
}

/**
 * Fails a service that would get an autobound copy of a class which a lower scope binds, or a caller passes: one that
 * the request came through, or in `verify` any. It throws, so that no plan on the way is kept for another scope's request.
 */
export function refuseIfBoundBelow(asker: Asker, id: AnyId, qualifier?: Qualifier): void {
  const origin = originOf(asker);
  const scopes = [...(origin.tree.verifiedShapes ?? []), ...origin.lineage()];
  const own = asker.shape.lineage().find(({ kind }) => kind !== FRAME) as Shape;
  const isBelow = ({ parent }: Shape): unknown => parent?.lineage().includes(own);
  const lower = scopes.find((scope) => isBelow(scope) && scope.own(id).some((entry) => suits(entry, asker, qualifier)));
  if (!lower) return;
  const where = lower.kind === FRAME ? 'passed by a caller' : `bound in the scope "${lower.label}"`;
  const explain = (name: string): [string, string] => [
    `${name} is ${where}, below the owner of the service that needs it, so it is not autobound`,
    'Bind that service in the lower scope, or make it scoped or transient.',
  ];
  throw withPath(fault('CAPTIVE', lower, { id }, explain), asker);
}

/** For each scope, the plans that have passed `checkAutobound` for a request made there. */
const passed = new WeakMap<Shape, WeakSet<Plan>>();

/** Plans and singletons outlast the request that made them, so each scope's requests check all that is in them. */
export function checkAutobound(from: Asker, start: Plan): void {
  if (!baseOf(from.shape)?.autobinds.includes(true)) return;
  const origin = originOf(from);
  const known = passed.get(origin) ?? new WeakSet();
  passed.set(origin, known);
  const askers = new Map([[start, from]]);
  for (const [plan, parent] of askers) {
    if (known.has(plan)) continue;
    const { binding, shape, home } = plan;
    const asker = binding && shape ? askerFor(parent, binding, shape) : parent;
    // A container's singleton needs nothing once it is built, but its cell has the plan that built it.
    const cell = binding && (home?.foreign?.owner?.slots[home.slotOf(binding)] as Cell | undefined);
    for (const need of (cell?.state === READY ? cell.plan : plan).needs) {
      if (need.binding?.foreign && autobound.has(need.binding.foreign)) refuseIfBoundBelow(asker, need.binding.id);
      if (!askers.has(need)) askers.set(need, asker);
    }
  }
  for (const plan of askers.keys()) known.add(plan);
}

/** Binds a class that nothing in reach offers to this request, if inversify would. Gives the new binding. */
export function autobind(asker: Asker, id: AnyId, qualifier?: Qualifier, chained?: boolean): Entry[] {
  const base = baseOf(asker.shape);
  const level = contextRequest.autobind ? levelsOf(asker.shape)[0] : base;
  if (typeof id !== 'function' || !level || !(contextRequest.autobind || base?.autobinds.includes(true))) return [];
  refuseIfBoundBelow(asker, id, qualifier);
  const found = (at?: Level): Entry[] => at?.entries(id).filter((entry) => suits(entry, asker, qualifier)) ?? [];
  const attempt = (run: () => unknown): unknown => whileLookingUp(asker, id, () => notingAutobound(level, run));
  // A chained injection has had its turn at the tables.
  if (!chained) attempt(() => base?.tables.bindingService.get(id as Newable));
  if (found(base).length) return found(base);
  if (contextRequest.autobind ?? level.autobinds[0]) attempt(() => level.container.bind(id as Newable).toSelf());
  return found(level);
}

/** A chained injection has the outermost container autobind a class that it lacks, whatever its children have. */
export function autobindChained(asker: Asker, id: AnyId): void {
  const base = baseOf(asker.shape);
  if (typeof id !== 'function' || !base?.autobinds.at(-1) || base.hierarchy(id).at(-1)?.length) return;
  if (asker.shape.lineage().some((shape) => shape.foreign !== base && shape.own(id).length)) return;
  refuseIfBoundBelow(asker, id);
  const lookUp = (): unknown => [...base.tables.bindingService.getChained(id as Newable)];
  whileLookingUp(asker, id, () => notingAutobound(base, lookUp));
}
