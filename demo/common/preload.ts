import type { Id } from 'scopewell/core';
import type { ScopedLoaderArgs } from 'scopewell/react-router';

/** A loader that waits for services of the route's scope. The page then takes them from there, without suspending. */
export function preload(...ids: Id<unknown>[]): (args: ScopedLoaderArgs) => Promise<null> {
  return async ({ scope }) => {
    await Promise.all(ids.map((id) => scope.getAsync(id)));
    return null;
  };
}
