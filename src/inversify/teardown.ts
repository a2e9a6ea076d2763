import type { Binding, Method } from '../core/model/binding.js';
import type { Owner } from '../core/run/owner.js';
import { DISPOSE_KEYS, methodOf } from '../core/run/ownership.js';
import { levelsOf } from './level.js';
import { metadataOf, type ServiceRecord } from './records.js';

type Handler = (instance: unknown) => unknown;

/** The instances that a handler or a `@preDestroy` method has disposed. Two bindings may give the same one. */
const disposedByHandler = new WeakSet<object>();

/** Notes a call of an instance's disposer until the returned function is called. `handlers` are about to run. */
function watch(instance: object, key: PropertyKey, method: Method, handlers: readonly unknown[]): () => unknown {
  const own = Object.getOwnPropertyDescriptor(instance, key);
  function value(this: unknown, ...args: []): unknown {
    disposedByHandler.add(instance);
    return method.apply(this, args);
  }
  const isWatched = Reflect.defineProperty(instance, key, own ? { value } : { value, configurable: true });
  // A frozen instance cannot be watched, which leaves the handlers' source to go by.
  if (!isWatched && /dispose/i.test(handlers.join())) disposedByHandler.add(instance);
  return () => (own ? Reflect.defineProperty(instance, key, own) : Reflect.deleteProperty(instance, key));
}

/**
 * Ends an instance as inversify ends a singleton: the containers' deactivation handlers, nearest first, then that of
 * its `record`, then the `@preDestroy` methods of its `Class`. Its own disposer comes last, unless one of them called it.
 */
export function teardownOf(Class?: object, record?: ServiceRecord): NonNullable<Binding['teardown']> {
  return (instance, dispose, { shape }: Owner) => {
    const containersOwn = (record ? levelsOf(shape) : []).flatMap(({ tables }) => [
      ...(tables.deactivationService.get(record?.serviceIdentifier as string) ?? []),
    ]);
    const handlers = [...containersOwn, record?.onDeactivation ?? []].flat() as Handler[];
    const names = [...((Class && metadataOf(Class)?.lifecycle.preDestroyMethodNames) ?? [])];
    const disposers = DISPOSE_KEYS.map((key) => methodOf(instance, key));
    const callers = [...handlers, ...names.map((name) => methodOf(instance, name))];
    const restorers = DISPOSE_KEYS.map((key, index) => {
      const method = disposers[index];
      return method && callers.length ? watch(instance as object, key, method, callers) : undefined;
    });
    return [
      ...handlers.map((handler) => () => handler(instance)),
      // An activation handler may have put something without such a method in the instance's place.
      ...names.map((name) => () => methodOf(instance, name)?.call(instance)),
      () => {
        for (const restore of restorers) restore?.();
        // What a binding of ours gives as its disposer is none of the instance's methods, and always runs.
        const isDone = dispose && disposedByHandler.delete(instance as object) && disposers.includes(dispose);
        return isDone || dispose?.call(instance);
      },
    ];
  };
}
