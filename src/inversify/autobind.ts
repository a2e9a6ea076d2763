import type { Container, ContainerOptions, Newable } from 'inversify';
import type { AnyId } from '../core/ids.js';
import { suits } from '../core/lookup/lookup.js';
import type { Asker, Entry, Qualifier } from '../core/model/binding.js';
import { whileLookingUp } from './constraints.js';
import { baseOf, levelsOf, type Level } from './level.js';
import { tablesOf, type ServiceRecord } from './records.js';

/*
 * inversify autobinds a class in two places. A container's table does it when no container has the class at all, and
 * the outermost one has the first turn. The planner does it, in the container that was asked, when every binding of
 * the class refuses the request. Only the second heeds the `autobind` option of a single `get`.
 */

/** The `autobind` option of the `context.get` that is being planned. */
export const planning: { autobind?: boolean | undefined } = {};

const knownOptions = new WeakMap<Container, ContainerOptions>();

/** A container does not tell its options, so this sees what it does with a class, and takes that class out again. */
export function optionsOf(container: Container): ContainerOptions {
  let options = knownOptions.get(container);
  if (!options) {
    class Probe {}
    container
      .bind(Probe)
      .toSelf()
      .when(() => false);
    container.inspectCurrentPlan(Probe, { optional: true });
    const [bound, autobound] = tablesOf(container).bindingService.get(Probe) as Iterable<ServiceRecord>;
    container.unbind(Probe);
    options = { defaultScope: bound?.scope, ...(autobound && { autobind: true }) };
    knownOptions.set(container, options);
  }
  return options;
}

/** Binds a class that nothing in reach offers to this request, if inversify would. Gives the new binding. */
export function autobind(asker: Asker, id: AnyId, qualifier?: Qualifier, chained?: boolean): Entry[] {
  if (typeof id !== 'function') return [];
  const base = baseOf(asker.shape);
  const found = (level?: Level): Entry[] => level?.entries(id).filter((entry) => suits(entry, asker, qualifier)) ?? [];
  // If the table finds nothing, no container autobinds. A chained injection has had its turn at the tables.
  const mayAutobind = chained || whileLookingUp(asker, id, () => base?.tables.bindingService.get(id as Newable));
  if (found(base).length) return found(base);
  const level = planning.autobind ? levelsOf(asker.shape)[0] : base;
  if (level && (planning.autobind ?? (mayAutobind && optionsOf(level.container).autobind))) {
    whileLookingUp(asker, id, () => level.container.bind(id as Newable).toSelf());
  }
  return found(level);
}

/** A chained injection has the outermost container autobind a class that it lacks, whatever its children have. */
export function autobindChained(asker: Asker, id: AnyId): void {
  if (asker.shape.lineage().some(({ entries }) => entries.has(id))) return;
  whileLookingUp(asker, id, () => [...(baseOf(asker.shape)?.tables.bindingService.getChained(id as Newable) ?? [])]);
}
