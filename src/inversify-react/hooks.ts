import type { Container, GetOptions, ServiceIdentifier } from 'inversify';
import { useContext, useState } from 'react';
import { checkId, sameList, type Owner } from '../core/internal.js';
import { containerOf } from '../inversify/level.js';
import { ScopeContext, useService } from '../react/internal.js';
import { containerFor, noProvider } from './containers.js';
import { innerOf } from './join.js';
import { ALL, ONE, OPTIONAL, type Request } from './requests.js';

type Key = string | number | symbol;

/** A dependency that asks for nothing. */
const NOTHING = {};

/** `useMemo` as a promise rather than a hint: a transient must survive Fast Refresh. */
function useKept<T>(compute: () => T, key: readonly unknown[]): T {
  const [kept, keep] = useState(() => ({ key, value: compute() }));
  if (sameList(kept.key, key)) return kept.value;
  const value = compute();
  keep({ key, value });
  return value;
}

function useOwner(hook: string): Owner {
  const owner = useContext(ScopeContext)?.owner;
  if (owner) return owner;
  throw noProvider(hook);
}

function useRequest(hook: string, request: Request, id: ServiceIdentifier, options?: GetOptions): unknown {
  const owner = useOwner(hook);
  checkId(id, hook);
  const dependency = request.dependency(id, options);
  const container = containerFor(owner, id, dependency);
  const fromContainer = useKept(
    () => container && request.fromContainer(container, id, options),
    [container, id, options?.name, options?.tag?.key, options?.tag?.value],
  );
  const fromScope = useService(container ? NOTHING : dependency);
  return container ? fromContainer : fromScope;
}

/** Gives the nearest provider's container, as it was passed. Its own `get` does not see the providers above. */
export function useContainer(): Container;
/**
 * Gives what `select` takes from the container, once. The container that it gets sees the providers above too.
 *
 * @example
 * const hasAudit = useContainer((container) => container.isBound(Audit));
 */
export function useContainer<T>(select: (container: Container) => T): T;
export function useContainer(select?: (container: Container) => unknown): unknown {
  const container = containerOf(useOwner('useContainer()').shape);
  if (!container) throw noProvider('useContainer()');
  return useKept(() => (select ?? innerOf)(container), [container]);
}

/** Gives the service that is bound to `id`, the same one on every render. */
export function useInjection<T>(id: ServiceIdentifier<T>): T {
  return useRequest('useInjection()', ONE, id) as T;
}

/** Gives the service that is bound to `id`, or `undefined` if there is none. */
export function useOptionalInjection<T>(id: ServiceIdentifier<T>): T | undefined;
/** Gives the service that is bound to `id`. If there is none, it gives what `makeDefault` makes, once. */
export function useOptionalInjection<T, D>(id: ServiceIdentifier<T>, makeDefault: (container: Container) => D): T | D;
export function useOptionalInjection(id: ServiceIdentifier, makeDefault?: (container: Container) => unknown): unknown {
  const hook = 'useOptionalInjection()';
  const service = useRequest(hook, OPTIONAL, id);
  const container = containerOf(useOwner(hook).shape);
  const isAbsent = service === undefined;
  const fallback = useKept(() => {
    if (!isAbsent) return undefined;
    if (!container && makeDefault?.length) throw noProvider(hook);
    return makeDefault?.(container as Container);
  }, [container, id, isAbsent]);
  return isAbsent ? fallback : service;
}

/** Gives the services of all the bindings of `id` in the nearest container that has any, or `[]`. */
export function useAllInjections<T>(id: ServiceIdentifier<T>): T[] {
  return useRequest('useAllInjections()', ALL, id) as T[];
}

/** Gives the service of the binding that was made with `.whenNamed(name)`. */
export function useNamedInjection<T>(id: ServiceIdentifier<T>, name: Key): T {
  return useRequest('useNamedInjection()', ONE, id, { name }) as T;
}

/** Gives the service of the binding that was made with `.whenTagged(key, value)`. */
export function useTaggedInjection<T>(id: ServiceIdentifier<T>, key: Key, value: unknown): T {
  return useRequest('useTaggedInjection()', ONE, id, { tag: { key, value } }) as T;
}
