import type { ServiceIdentifier } from 'inversify';
import { isObject } from '../core/equality.js';
import type { AnyId } from '../core/ids.js';
import type { Binding, Method, Teardown } from '../core/model/binding.js';
import { levelsOf } from './level.js';
import { metadataOf, type ServiceRecord } from './records.js';

type Handler = (instance: unknown) => unknown;

/** The calls of a class's `@preDestroy` methods. An activation handler may have given an `instance` that lacks them. */
function preDestroyCalls(Class: object | undefined, instance: unknown): (() => unknown)[] {
  const names = Class && isObject(instance) ? metadataOf(Class)?.lifecycle.preDestroyMethodNames : undefined;
  const members = Array.from(names ?? [], (name) => (instance as Record<PropertyKey, unknown>)[name]);
  return members.flatMap((member) => (typeof member === 'function' ? (member as Method).bind(instance) : []));
}

/** The `@preDestroy` methods of a class, as a binding's teardown. */
export function readTeardown(Class: object): Partial<Binding> | undefined {
  if (!metadataOf(Class)?.lifecycle.preDestroyMethodNames.size) return undefined;
  return { teardown: (instance) => preDestroyCalls(Class, instance) };
}

/** What inversify calls for a singleton: the containers' deactivation handlers, nearest first, its own, and `@preDestroy`. */
export function singletonTeardown(id: AnyId, Class?: object, record?: ServiceRecord): Teardown {
  return (instance, { shape }) => {
    const shared = levelsOf(shape).flatMap(({ tables }) => [
      ...(tables.deactivationService.get(id as ServiceIdentifier) ?? []),
    ]);
    const handlers = [...shared, record?.onDeactivation ?? []].flat() as Handler[];
    return [...handlers.map((handler) => () => handler(instance)), ...preDestroyCalls(Class, instance)];
  };
}
