import type { Container } from 'inversify';
import { CONTAINER, ServiceError, type AnyId, type Owner } from '../core/internal.js';
import { containerOf } from '../inversify/level.js';

export function noProvider(user: string, hint = ''): ServiceError {
  const message = `${user} has no container above it. Wrap the app in <Provider container={…}>. ${hint}`;
  return new ServiceError('NO_PROVIDER', message.trim());
}

/**
 * The container that should answer for `id`, exactly as it did before the migration. There is none when
 * the scope has to: it binds or wraps that id, or it has a test's overrides.
 */
export function containerFor({ shape }: Owner, id: AnyId): Container | undefined {
  const isClaimed = shape
    .lineage()
    .some((level) => level.kind !== CONTAINER && (level.own(id).length || level.wraps.has(id)));
  return isClaimed || shape.tree.overrides?.size ? undefined : containerOf(shape);
}
