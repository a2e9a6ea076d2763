import { ignore, openChild, type Owner, type Provided } from '../core/internal.js';

/*
 * How the parts fit together. A router opens a route's scope before React renders it, and may never render it.
 * So no component owns such a scope: it is a `KeptScope`, which ends when the last hold on it is released.
 *
 * - A `Holder` (holder.ts) holds the scopes of one navigation, preload, fetch or page, and finds them by key.
 * - `LendScope` (lend-scope.ts) shows a scope to a route's components, and holds it while they are mounted.
 * - An adapter says when its router's holders begin and end, and which of them share their scopes.
 */

/** Boxed, because anything can be thrown. */
export interface Failure {
  readonly error: unknown;
}

/** What a route's scope is made of. */
export interface ScopeContents {
  /** Its parent, if that is neither the parent route's scope nor the root. */
  readonly under?: Owner | undefined;
  readonly name?: string | undefined;
  readonly modules?: readonly unknown[] | undefined;
  readonly values: readonly Provided[];
  readonly initial?: readonly Provided[] | undefined;
}

/** Asks for a route's scope. One scope serves all requests with the same parent, `route` and `key`. */
export interface ScopeRequest<Key = unknown> {
  /** Anything that stands for the route. It is compared by identity. */
  readonly route: unknown;
  readonly key: Key;
  /** Whether a scope that was opened with the key `other` serves this request. */
  isSameKey(other: Key): boolean;
  /** Called only to open a scope. What it throws becomes that scope's `failure`. */
  contents(): ScopeContents;
}

/** The scopes of one router. */
export class RouterScopes {
  readonly root: Owner;
  /** How many mounted elements show each scope, or one below it. Any holder may share these. */
  readonly mounted: Map<KeptScope, number> = new Map();

  constructor(root: Owner) {
    this.root = root;
  }
}

/** One route's scope for one key. It holds its parent, and is disposed when the last hold on it is released. */
export class KeptScope {
  readonly parent: KeptScope | undefined;
  readonly route: unknown;
  /** The scope, unless there is a `failure`. */
  readonly owner: Owner | undefined;
  readonly failure: Failure | undefined;
  /** Called once, when the last hold has been released. */
  onEnd: () => void = ignore;
  readonly #scopes: RouterScopes;
  readonly #key: unknown;
  readonly #releaseParent: (() => void) | undefined;
  /** -1 once it has ended. */
  #holds = 0;

  constructor(scopes: RouterScopes, parent: KeptScope | undefined, request: ScopeRequest) {
    this.parent = parent;
    this.route = request.route;
    this.#scopes = scopes;
    this.#key = request.key;
    this.#releaseParent = parent?.hold();
    try {
      if (parent?.failure) throw parent.failure.error;
      const { under, name, modules, values, initial } = request.contents();
      this.owner = openChild(under ?? parent?.owner ?? scopes.root, name, modules, values, initial);
      this.owner.attach();
    } catch (error) {
      this.failure = { error };
    }
  }

  /** Also true if it was disposed by hand, or with the root. */
  get ended(): boolean {
    return this.#holds < 0 || !!this.owner?.disposed;
  }

  /** This scope or, if it could not be opened, the nearest one above it that could. */
  get nearestOpen(): KeptScope | undefined {
    return this.failure ? this.parent?.nearestOpen : this;
  }

  serves(parent: KeptScope | undefined, request: ScopeRequest): boolean {
    return this.route === request.route && this.parent === parent && !this.ended && request.isSameKey(this.#key);
  }

  /** Keeps the scope until the returned function is first called. */
  hold(): () => void {
    if (this.#holds < 0) return ignore;
    this.#holds++;
    let isHeld = true;
    return () => {
      if (isHeld && !--this.#holds) this.#end();
      isHeld = false;
    };
  }

  /** Offers this scope and those above it to every holder, until the returned function is called. */
  markMounted(): () => void {
    const { mounted } = this.#scopes;
    const unmarkParent = this.parent?.markMounted();
    mounted.set(this, (mounted.get(this) ?? 0) + 1);
    return () => {
      const count = (mounted.get(this) ?? 0) - 1;
      if (count > 0) mounted.set(this, count);
      else mounted.delete(this);
      unmarkParent?.();
    };
  }

  #end(): void {
    this.#holds = -1;
    this.owner?.discard();
    this.onEnd();
    this.#releaseParent?.();
  }
}
