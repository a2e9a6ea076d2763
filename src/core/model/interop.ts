import { invalid } from '../errors.js';
import type { AnyId } from '../ids.js';
import type { Binding, Entry } from './binding.js';
import type { Shape } from './shape.js';

export type Constructor = new (...args: unknown[]) => unknown;

/** inversify's bindings at one level of a scope tree. */
export interface ForeignBindings {
  /** `onlyBound` keeps a container from autobinding. */
  entries(id: AnyId, onlyBound?: boolean): Entry[];
  ids(): Iterable<AnyId>;
}

/** All that the core asks of inversify. `src/inversify` implements it, and `scopewell/lean` does without. */
export interface Interop {
  /** The shape that stands for a user's container, above every root on it. */
  shapeOf(container: unknown): Shape;
  /** Loads the `ContainerModule`s that a scope lists. */
  loadModules(shape: Shape, modules: readonly object[]): ForeignBindings;
  /** What a class's decorators say about how to build it. */
  readClass(id: AnyId, Class: Constructor, where: string): Partial<Binding>;
  /** The same for `@preDestroy` alone, on a class whose dependencies are listed by hand. */
  readTeardown(Class: Constructor): Partial<Binding> | undefined;
}

export function requireInterop(interop: Interop | undefined, feature: string): Interop {
  if (interop) return interop;
  throw invalid(`${feature} needs inversify. Import from "scopewell" instead of "scopewell/lean".`);
}
