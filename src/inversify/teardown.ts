import type { Binding } from '../core/model/binding.js';
import type { Owner } from '../core/run/owner.js';
import { disposeOnce, methodOf } from './dispose-once.js';
import { levelsOf } from './level.js';
import { metadataOf, type ServiceRecord } from './records.js';

type Handler = (instance: unknown) => unknown;

/**
 * Ends an instance as inversify ends a singleton: the containers' deactivation handlers, nearest first, then that of
 * its `record`, then the `@preDestroy` methods of its `Class`. Its own disposer comes last, for what they have left.
 */
export function teardownOf(Class?: object, record?: ServiceRecord): NonNullable<Binding['teardown']> {
  return (instance, dispose, { shape }: Owner) => {
    const containersOwn = (record ? levelsOf(shape) : []).flatMap(({ tables }) => [
      ...(tables.deactivationService.get(record?.serviceIdentifier as string) ?? []),
    ]);
    const handlers = [...containersOwn, record?.onDeactivation ?? []].flat() as Handler[];
    const names = [...((Class && metadataOf(Class)?.lifecycle.preDestroyMethodNames) ?? [])];
    return [
      ...handlers.map((handler) => () => handler(instance)),
      // An activation handler may have put something without such a method in the instance's place.
      ...names.map((name) => () => methodOf(instance, name)?.call(instance)),
      disposeOnce(instance as object, dispose, handlers, names),
    ];
  };
}
