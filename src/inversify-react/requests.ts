import type { Container, GetOptions, ServiceIdentifier } from 'inversify';
import { optional, qualified, type AnyDependency, type AnyId, type Id } from '../core/internal.js';
import { requestFor } from '../inversify/context.js';
import { MULTIPLE } from '../inversify/records.js';

/** One way of asking for an id, as it is put to a container and to a scope. */
export interface Request {
  fromContainer(container: Container, id: ServiceIdentifier, options?: GetOptions): unknown;
  dependency(id: AnyId, options?: GetOptions): AnyDependency;
}

/** Asks for the one binding of an id, which may be named or tagged. */
export const ONE: Request = {
  fromContainer: (container, id, options) => container.get(id, options),
  dependency: (id: Id<unknown>, options) => (options ? qualified(id, options) : id),
};

/** Asks for a service that may be unbound. */
export const OPTIONAL: Request = {
  fromContainer: (container, id) => container.get(id, { optional: true }),
  dependency: (id: Id<unknown>) => optional(id),
};

/** Asks for all the bindings of an id at the nearest level that has any. */
export const ALL: Request = {
  fromContainer: (container, id) => container.getAll(id),
  dependency: (id) => requestFor(MULTIPLE, id) as AnyDependency,
};
