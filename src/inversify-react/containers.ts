import type { Container } from 'inversify';
import { CONTAINER, idsOf, planRequest, ServiceError, type AnyId, type Owner, type Shape } from '../core/internal.js';
import { autobound } from '../inversify/autobind.js';
import { baseOf, containerOf } from '../inversify/level.js';

/** The error for a hook or decorator, `user`, that is outside every provider. */
export function noProvider(user: string, hint = ''): ServiceError {
  const message = `${user} has no container above it. Wrap the app in <Provider container={…}>. ${hint}`;
  return new ServiceError('NO_PROVIDER', message.trim());
}

/** Whether the container, left to answer `dependency`, would autobind its own copy of a class that a scope binds. */
function wouldAutobind(shape: Shape, scopes: readonly Shape[], dependency: unknown): boolean {
  const base = baseOf(shape);
  const classes = base?.autobinds.includes(true) ? scopes.flatMap(idsOf) : [];
  if (!classes.some((id) => typeof id === 'function')) return false;
  const plans = new Set([planRequest(shape, dependency)]);
  for (const { binding, fault, needs } of plans) {
    if (fault?.origin.code === 'CAPTIVE') return true;
    if (typeof binding?.id !== 'function' || !classes.includes(binding.id)) needs.forEach((need) => plans.add(need));
    else if (base?.entries(binding.id).every((entry) => autobound.has(entry.binding.foreign as object))) return true;
  }
  return false;
}

/**
 * The container that should answer `dependency`, a request for `id`, exactly as it did before the migration. There is
 * none when the scope has to: it binds or wraps that id, binds a class that would be autobound, or has a test's overrides.
 */
export function containerFor({ shape }: Owner, id: AnyId, dependency: unknown): Container | undefined {
  const scopes = shape.lineage().filter(({ kind }) => kind !== CONTAINER);
  const isClaimed = shape.tree.overrides?.size || scopes.some((scope) => scope.own(id).length || scope.wraps.has(id));
  return isClaimed || wouldAutobind(shape, scopes, dependency) ? undefined : containerOf(shape);
}
