import { Container } from 'inversify';
import type { AnyId } from '../core/internal.js';
import { registryOf, type Registry } from '../inversify/internals.js';

/** The methods that are about a container's own bindings. */
const LOCAL_METHODS = [
  'bind',
  'isCurrentBound',
  'load',
  'loadAsync',
  'onActivation',
  'onDeactivation',
  'rebind',
  'rebindAsync',
  'restore',
  'snapshot',
  'unbind',
  'unbindAll',
  'unbindAllAsync',
  'unbindAsync',
  'unload',
  'unloadAsync',
] as const;

/** By joined container. Its `subscriber` is here to stay alive, because a container holds those weakly. */
const joins = new WeakMap<Container, { readonly inner: Container; readonly subscriber: object }>();

/** The user's own container behind one that may be joined. */
export function innerOf(container: Container): Container {
  return joins.get(container)?.inner ?? container;
}

function viewOf(container: Container): Registry {
  return registryOf(new Container({ parent: container }));
}

/** Without repeats, because the inner container may have the outer one as its real parent too. */
function union<T>(first: Iterable<T> = [], second: Iterable<T> = []): Set<T> {
  return new Set([...first, ...second]);
}

function binds({ bindingService }: Registry, id: AnyId): boolean {
  return new Set(bindingService.getBoundServices()).has(id);
}

/**
 * A container that works as `inner` would with `outer` as its parent. inversify fixes a parent at
 * construction, so the parent of this one is an empty container of ours that answers for both.
 */
export function join(inner: Container, outer: Container): Container {
  const [near, far] = [viewOf(inner), viewOf(outer)];
  const bridge = new Container();
  const { bindingService, activationService, planResultCacheService } = registryOf(bridge);

  // Asking an `autobind` container for a class binds it, which must not hide the outer binding.
  const askNear = (id: AnyId): boolean => typeof id !== 'function' || binds(near, id) || !binds(far, id);
  Object.assign(bindingService, {
    get: (id: AnyId) => (askNear(id) ? near.bindingService.get(id) : undefined) ?? far.bindingService.get(id),
    getChained: (id: AnyId) =>
      union(askNear(id) ? near.bindingService.getChained(id) : [], far.bindingService.getChained(id)),
    getBoundServices: () => union(near.bindingService.getBoundServices(), far.bindingService.getBoundServices()),
  });
  Object.assign(activationService, {
    get: (id: AnyId) => union(far.activationService.get(id), near.activationService.get(id)),
  });

  const forgetPlans = (): void => (planResultCacheService as unknown as { clearCache(): void }).clearCache();
  const subscriber = { clearCache: forgetPlans, invalidateServiceBinding: forgetPlans };
  near.planResultCacheService.subscribe(subscriber);
  far.planResultCacheService.subscribe(subscriber);

  const joined = new Container({ parent: bridge });
  joins.set(joined, { inner, subscriber });
  return Object.assign(joined, Object.fromEntries(LOCAL_METHODS.map((name) => [name, inner[name].bind(inner)])));
}
