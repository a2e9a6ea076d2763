import type { ServiceIdentifier } from 'inversify';
import { isObject } from '../core/equality.js';
import type { Binding, Method } from '../core/model/binding.js';
import { Cell } from '../core/run/cell.js';
import { markOf, setMark } from '../core/run/marks.js';
import { levelsOf } from './level.js';
import { metadataOf, type ServiceRecord } from './records.js';

type Handler = (instance: unknown) => unknown;
type Call = () => unknown;

/** The calls of a class's `@preDestroy` methods. An activation handler may have given an instance that lacks them. */
function preDestroyCalls({ plan, value }: Cell): Call[] {
  const Class = plan.binding?.implementation;
  const names = Class && isObject(value) ? metadataOf(Class)?.lifecycle.preDestroyMethodNames : undefined;
  const members = Array.from(names ?? [], (name) => (value as Record<PropertyKey, unknown>)[name]);
  return members.flatMap((member) => (typeof member === 'function' ? (member as Method).bind(value) : []));
}

/** What inversify calls for a singleton: the containers' deactivation handlers, nearest first, its own, and `@preDestroy`. */
function singletonCalls(cell: Cell): Call[] {
  const { plan, owner, value } = cell;
  const { id, foreign } = plan.binding as Binding;
  const tables = levelsOf(owner.shape).map((level) => level.tables.deactivationService);
  const shared = tables.flatMap((table) => [...(table.get(id as ServiceIdentifier) ?? [])]);
  const handlers = [...shared, (foreign as ServiceRecord | undefined)?.onDeactivation ?? []].flat() as Handler[];
  const calls = [...handlers.map((handler) => () => handler(value)), ...preDestroyCalls(cell)];
  const holder = isObject(value) && markOf(value);
  // Another of inversify's bindings in this scope may have built the instance, and must not dispose it after these calls.
  if (calls.length && holder instanceof Cell && holder.owner === owner && holder.plan.binding?.foreign) {
    setMark(value as object, cell);
  }
  return calls;
}

const onlyPreDestroy: Partial<Binding> = { teardown: () => preDestroyCalls };

/** The `@preDestroy` methods of a class, as a binding's teardown. */
export function readTeardown(Class: object): Partial<Binding> | undefined {
  return metadataOf(Class)?.lifecycle.preDestroyMethodNames.size ? onlyPreDestroy : undefined;
}

/** The teardown of a binding that is activated. A factory's product is no singleton, whatever its binding says. */
export function activatedTeardown(Class?: object): NonNullable<Binding['teardown']> {
  const others = Class && readTeardown(Class) && preDestroyCalls;
  return ({ binding, home }) =>
    binding?.lifetime === 'singleton' && (home ?? binding.foreign) ? singletonCalls : others;
}
