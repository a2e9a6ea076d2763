import type { AnyId, Class } from '../ids.js';
import type { Owner } from '../runtime/owner.js';
import type { Shape } from './shape.js';
import type { Site } from './plan.js';

/** inversify's name and tags on a request. */
export interface Qualifier {
  readonly name?: string | number | symbol | undefined;
  readonly tags: Map<string | number | symbol, unknown>;
}

/** How well a binding suits a request. The best in the nearest scope wins. */
export const NO_FIT = 0;
export const PLAIN_FIT = 1;
export const SPECIFIC_FIT = 2;

/** `convention` is the method that disposal will call afterwards, if any. */
export type Disposer = (instance: unknown, convention?: unknown) => unknown;

/** One way to make a service. Our modules and inversify's bindings are both read into this form. */
export interface Binding {
  readonly id: AnyId;
  /** Where it was written, for messages. */
  readonly module: string;
  lifetime: 'singleton' | 'scoped' | 'transient' | 'value' | 'alias';
  readonly deps: readonly unknown[];
  /** Returns the service, or a `Pending`. An alias has none. */
  readonly create?: (args: unknown[], owner: Owner) => unknown;
  /** The concrete class, where there is one. */
  readonly implementation?: Class<unknown>;
  /** Whether `create` returns a `Pending`. */
  readonly async?: 'always' | 'maybe';
  /** Asked to be a singleton in so many words, so a factory may not copy it. */
  pinned?: boolean;
  scopeName?: string;
  given?: readonly AnyId[];
  primary?: boolean;
  fit?: (site: Site, qualifier: Qualifier | undefined) => number;
  /** Absent for `otherwise`. */
  rule?: { readonly when: unknown };
  fallback?: boolean;
  meta?: unknown;
  /** Replaces the disposal convention. */
  dispose?: Disposer;
  /** Runs before the disposal convention: deactivation handlers and `@preDestroy`. */
  readonly teardown?: ((owner: Owner) => readonly Disposer[]) | undefined;
  /** What it makes is not ours to mount or dispose by convention. */
  readonly unmanaged?: boolean;
  readonly wrapper?: boolean;
  /** An alias made by inversify's `toService`. */
  readonly redirects?: boolean;
  /** Stands between a request and the build, for the instances that inversify's own scopes share. */
  readonly around?: ((build: () => unknown, owner: Owner) => unknown) | undefined;
}

/** A binding as one scope lists it. */
export interface Entry {
  readonly binding: Binding;
  readonly shape: Shape;
  /** Reached as a factory's target, so built anew whatever its lifetime. */
  readonly fresh?: boolean;
}

export interface Wrap {
  readonly id: AnyId;
  readonly module: string;
  readonly deps: readonly unknown[];
  readonly create: (args: unknown[]) => unknown;
}
