/// <reference lib="esnext.disposable" preserve="true" />
import type { Container } from 'inversify';
import type { AnyDependency, Resolved } from '../dependencies/types.js';
import type { ValueEntry } from '../values.js';
import type { AnyModule } from './module-types.js';

/** What a child scope is made of. */
export interface ScopeOptions {
  /** For `.scoped(name)` bindings, errors and the devtools. */
  readonly name?: string | undefined;
  readonly modules?: readonly AnyModule[] | undefined;
  readonly values?: readonly ValueEntry[] | undefined;
}

/** What a root scope is made of. Its `name` is `'root'` unless you give another. */
export interface RootScopeOptions extends ScopeOptions {
  /** An existing inversify container. Its bindings are visible in every scope; it is never disposed. */
  readonly container?: Container | undefined;
  /** Gets the errors that have no caller to go to, such as a failed disposal. The default is `reportError`. */
  readonly onError?: ((error: unknown) => void) | undefined;
  /** What it accepts, such as a redirect, reaches the caller as it was thrown, not inside a `ServiceError`. */
  readonly passThrough?: ((thrown: unknown) => boolean) | undefined;
}

/** A set of services with one lifetime. It works with `using` and `await using`. */
export interface ServiceScope extends Disposable, AsyncDisposable {
  /** True from the moment that disposal starts. */
  readonly disposed: boolean;
  /** Gives a service, building it if need be. A transient lives with this scope. Throws `ASYNC` while a part of it is still loading. */
  get<const D extends AnyDependency>(dependency: D): Resolved<D>;
  /** Gives a service once all its parts have loaded. After a failure it tries again. */
  getAsync<const D extends AnyDependency>(dependency: D): Promise<Awaited<Resolved<D>>>;
  /** Opens a child scope, which is disposed with this one at the latest. */
  createScope(options?: ScopeOptions): ServiceScope;
  /** Disposes child scopes, then what this one built, dependants first. Rejects with an `AggregateError` if a disposer failed. */
  dispose(): Promise<void>;
}
