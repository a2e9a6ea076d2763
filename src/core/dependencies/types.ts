import type { Class, Dependency } from '../ids.js';

/** Anything that `deps`, `scope.get` and `useService` take: an id, a dependency, or an object of them. */
export type AnyDependency = Dependency<unknown> | Class<unknown> | { readonly [key: string]: AnyDependency };

/** What a dependency gives. */
export type Resolved<D> =
  D extends Dependency<infer T> ? T : D extends Class<infer T> ? T : { -readonly [K in keyof D]: Resolved<D[K]> };

/**
 * The arguments that a `deps` list gives. `infer` keeps `Deps` from being inferred from a function's
 * parameters. `NoInfer` would too, but the function could then not take fewer of them.
 */
export type ResolvedList<Deps> = { -readonly [K in keyof Deps]: Resolved<Deps[K]> } extends infer List extends unknown[]
  ? List
  : never;

/** An object of dependencies can only give a plain object. */
type FieldsOf<T> = unknown extends T
  ? { readonly [key: string]: AnyDependency }
  : T extends ((...args: never[]) => unknown) | readonly unknown[]
    ? never
    : T extends object
      ? [keyof T] extends [never]
        ? never
        : { readonly [K in keyof T]: DependencyOf<T[K]> }
      : never;

/** Any dependency that gives a `T`. */
export type DependencyOf<T> = Dependency<T> | Class<T> | FieldsOf<T>;

/** The `deps` list for a parameter list. */
export type DependenciesOf<Parameters extends readonly unknown[]> = {
  readonly [K in keyof Parameters]: DependencyOf<Parameters[K]>;
};

/** A function that builds on request, with a twin for graphs that have an async part. */
export interface Builder<Args extends readonly unknown[], T> {
  (...args: Args): T;
  /** The same call, waiting for whatever is async. */
  readonly async: (...args: Args) => Promise<Awaited<T>>;
}
