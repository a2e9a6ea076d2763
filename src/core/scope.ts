/// <reference lib="esnext.disposable" preserve="true" />
import { containerOwner, type Container } from '../inversify/levels.js';
import type { AnyDependency, Resolved } from './dependencies/types.js';
import { invalid } from './errors.js';
import type { Interop } from './interop.js';
import type { Binding } from './graph/binding.js';
import { disposed, toError } from './graph/fault.js';
import { planRequest } from './graph/plan.js';
import { SCOPE, Shape, wiring, type Tree } from './graph/shape.js';
import { checkOptions, isId, nameOf, wrongArgument, type AnyId } from './ids.js';
import type { AnyModule } from './modules/types.js';
import { running } from './runtime/build.js';
import { SYNC } from './runtime/construct.js';
import { ASYNC_DISPOSE, Cell, DISPOSE, speakFor } from './runtime/cell.js';
import { Owner } from './runtime/owner.js';
import { request, requestAsync } from './runtime/request.js';
import { checkValues, contentOf, idOf, NONE, type Provided, type ValueEntry } from './values.js';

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
  /** Gives a service, building it if need be. Throws `ASYNC` while a part of it is still loading. */
  get<const D extends AnyDependency>(dependency: D): Resolved<D>;
  /** Gives a service once all its parts have loaded. After a failure it tries again. */
  getAsync<const D extends AnyDependency>(dependency: D): Promise<Awaited<Resolved<D>>>;
  /** Opens a child scope, which is disposed with this one at the latest. */
  createScope(options?: ScopeOptions): ServiceScope;
  /** Disposes child scopes, then what this one built, dependants first. Rejects with an `AggregateError` if a disposer failed. */
  dispose(): Promise<void>;
}

/** The public face of an owner. */
class Scope implements ServiceScope {
  readonly #owner: Owner;
  #ready: Map<unknown, unknown> | undefined;
  #version = -1;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  static ownerOf(scope: unknown): Owner {
    if (scope instanceof Scope) return scope.#owner;
    throw wrongArgument('scope', 'a scope from createRootScope() or createScope()', scope);
  }

  get disposed(): boolean {
    return this.#owner.disposed;
  }

  get<D>(dependency: D): Resolved<D> {
    const known = this.#ready?.get(dependency);
    return (known !== undefined && this.#version === wiring.version ? known : this.#resolve(dependency)) as Resolved<D>;
  }

  #resolve(dependency: unknown): unknown {
    const owner = this.#owner;
    const plan = planRequest(owner.shape, dependency);
    const value = request(plan, owner, SYNC);
    // Inside a constructor the request has woken nothing, and a later one still has to.
    if (plan.home && !running.depth && isId(dependency)) {
      if (this.#version !== wiring.version) this.#ready = (owner.extras ??= {}).ready = new Map();
      this.#version = wiring.version;
      // Disposal must reach this owner, to empty the table.
      owner.attach();
      if (!owner.disposed) this.#ready?.set(dependency, value);
    }
    return value;
  }

  getAsync<D>(dependency: D): Promise<Awaited<Resolved<D>>> {
    const owner = this.#owner;
    return requestAsync(() => planRequest(owner.shape, dependency), owner) as Promise<Awaited<Resolved<D>>>;
  }

  createScope(options: ScopeOptions = {}): ServiceScope {
    checkOptions(options, 'createScope()');
    const { name, modules, values } = options;
    const child = openChild(this.#owner, name, modules, checkValues(values));
    child.attach();
    return scopeOf(child);
  }

  dispose(): Promise<void> {
    return this.#owner.dispose();
  }

  [DISPOSE](): void {
    this.#owner.discard();
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }
}

export function scopeOf(owner: Owner): ServiceScope {
  return ((owner.extras ??= {}).scope ??= new Scope(owner));
}

export function ownerOf(scope: unknown): Owner {
  return Scope.ownerOf(scope);
}

export function openChild(
  parent: Owner,
  name: string | undefined,
  modules: readonly unknown[] = NONE,
  values: readonly Provided[],
  initial: readonly Provided[] = NONE,
): Owner {
  if (parent.disposed) throw toError(disposed(parent.shape), parent.shape);
  const owner = new Owner(parent.shape.child(SCOPE, name, modules, values.map(idOf)), parent, values.map(contentOf));
  for (const { id, value } of initial) {
    let plan = planRequest(owner.shape, id);
    while (plan.binding?.wrapper || plan.binding?.lifetime === 'alias') plan = plan.needs[0] as typeof plan;
    if (plan.home !== owner.shape || !plan.binding || plan.binding.lifetime === 'value') {
      throw invalid(`The initial value ${nameOf(id)} is not for a service that this scope would own.`);
    }
    speakFor(value);
    if (value !== undefined) owner.cells[owner.shape.slotOf(plan.binding)] = new Cell(plan, owner).fill(value);
  }
  return owner;
}

/** Lets a router's own throws pass through, in every scope under the root of `owner`. */
export function addPassThrough({ shape: { tree } }: Owner, accepts: (thrown: unknown) => boolean): void {
  const earlier = tree.passThrough;
  tree.passThrough = (thrown) => accepts(thrown) || !!earlier?.(thrown);
}

export function rootShape(base: Shape, tree: Tree, options: ScopeOptions, valueIds: readonly AnyId[]): Shape {
  return new Shape(SCOPE, base, tree, options.name ?? 'root', options.modules, valueIds);
}

export function openRoot(
  options: RootScopeOptions,
  _interop?: Interop,
  overrides?: ReadonlyMap<AnyId, Binding>,
): Owner {
  const values = checkValues(options.values);
  const base = containerOwner(options.container);
  const shape = rootShape(
    base.shape,
    { onError: options.onError, passThrough: options.passThrough, overrides },
    options,
    values.map(idOf),
  );
  return new Owner(shape, base, values.map(contentOf));
}

/**
 * Makes a root scope outside React: for a router, a server request, a worker or a test.
 *
 * @example
 * await using root = createRootScope({ modules: [app] });
 * const orders = await root.get(Api).list();
 */
export function createRootScope(options: RootScopeOptions = {}): ServiceScope {
  checkOptions(options, 'createRootScope()');
  const root = openRoot(options);
  root.attach();
  return scopeOf(root);
}
