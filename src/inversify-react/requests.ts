import type { Container, GetOptions, ServiceIdentifier } from 'inversify';
import { optional, qualified, type AnyDependency, type Id } from '../core/internal.js';
import { requestFor } from '../inversify/context.js';
import { MULTIPLE } from '../inversify/records.js';

/** One way of asking for an id, as it is put to a container and to a scope. */
export interface Request {
  fromContainer(container: Container, id: ServiceIdentifier, options?: GetOptions): unknown;
  dependency(id: Id<unknown>, options?: GetOptions): AnyDependency;
}

export const ONE: Request = {
  fromContainer: (container, id, options) => container.get(id, options),
  dependency: (id, options) => (options ? qualified(id, options) : id),
};

export const OPTIONAL: Request = {
  fromContainer: (container, id) => container.get(id, { optional: true }),
  dependency: (id) => optional(id),
};

export const ALL: Request = {
  fromContainer: (container, id) => container.getAll(id),
  dependency: (id) => requestFor(MULTIPLE, id) as AnyDependency,
};
