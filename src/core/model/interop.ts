import { invalid } from '../errors.js';
import type { AnyId } from '../ids.js';
import type { Owner } from '../run/owner.js';
import type { Plan } from '../run/plan.js';
import type { Asker, Binding, Entry, Qualifier } from './binding.js';
import type { Shape } from './shape.js';

export type Constructor = new (...args: unknown[]) => unknown;

/** inversify's bindings at one level of a scope tree. */
export interface ForeignBindings {
  entries(this: void, id: AnyId): Entry[];
  /** Those and the ones that they hide, in a list for a container and one for each of its parents. */
  hierarchy(this: void, id: AnyId): Entry[][];
  ids(): Iterable<AnyId>;
  /** For a container: whether it or a parent has the bindings of this module. */
  hasLoaded?(module: object): boolean;
  /** For a container: its `Owner`, above every root on it. That is never disposed. */
  readonly owner?: Owner;
}

/** All that the core asks of inversify. `src/inversify` implements it, and `scopewell/lean` does without. */
export interface Interop {
  /** The shape of a user's container, above every root on it. */
  shapeOf(container: unknown): Shape;
  /** Loads the `ContainerModule`s that a scope lists. */
  loadModules(shape: Shape, modules: readonly object[]): ForeignBindings;
  /** What a class's decorators say about how to build it. */
  readClass(Class: Constructor, where: string): Partial<Binding>;
  /** The same for `@preDestroy` alone, on a class whose dependencies are listed by hand. */
  readTeardown(Class: Constructor): Partial<Binding> | undefined;
  /** The last resort for a request that nothing suits: a container may bind a class by itself. */
  autobind(asker: Asker, id: AnyId, qualifier?: Qualifier): Entry[];
  /** Throws if a plan, which may have been made for another request, has an autobound class that this one may not. */
  checkAutobound(asker: Asker, plan: Plan): void;
}

export function requireInterop(interop: Interop | undefined, feature: string): Interop {
  if (interop) return interop;
  throw invalid(`${feature} needs inversify. Import from "scopewell" instead of "scopewell/lean".`);
}
