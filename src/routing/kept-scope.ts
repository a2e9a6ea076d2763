import { ignore, invalid, NONE, openChild, type Owner, type Provided } from '../core/internal.js';
import { Selected, selectIn, StoreValue } from './from-store.js';
import { storeValues } from './store-values.js';

/*
 * How the parts fit together. A router opens a route's scope before React renders it, and may never render it.
 * So no component owns such a scope: it is a `KeptScope`, which ends when the last hold on it is released.
 *
 * - A `Holder` (holder.ts) holds the scopes of one navigation, preload, fetch or page, and finds them by key.
 * - `LendScope` (lend-scope.ts) shows a scope to a route's components, and holds it while they are mounted.
 * - An adapter says when its router's holders begin and end, and which of them share their scopes.
 * - A scope is outdated, for good, once a `fromStore` value of it or of one above it has changed. It then serves no
 *   request and is not shown, and the adapter has its router load the page again.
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
  readonly values: readonly (Provided | StoreValue)[];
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
  /** For each mounted element, its scope and those above it. Any holder may share these. */
  readonly mounted: Set<readonly KeptScope[]> = new Set();
  /** Told once of a scope whose own value has changed, perhaps during a render. Without it no store is followed. */
  readonly onOutdated: ((scope: KeptScope) => void) | undefined;

  constructor(root: Owner, onOutdated?: (scope: KeptScope) => void) {
    this.root = root;
    this.onOutdated = onOutdated;
  }
}

/** One route's scope for one key. It holds its parent, and is disposed when the last hold on it is released. */
export class KeptScope {
  readonly parent: KeptScope | undefined;
  readonly route: unknown;
  /** Called once, when the last hold has been released. */
  onEnd: () => void = ignore;
  readonly #scopes: RouterScopes;
  readonly #key: unknown;
  readonly #releaseParent: (() => void) | undefined;
  /** Until it has been opened. */
  #request: ScopeRequest | undefined;
  #owner: Owner | undefined;
  #failure: Failure | undefined;
  #followed: readonly Selected[] = NONE;
  #unfollow: () => void = ignore;
  #hasChanged = false;
  /** -1 once it has ended. */
  #holds = 0;

  constructor(scopes: RouterScopes, parent: KeptScope | undefined, request: ScopeRequest) {
    this.parent = parent;
    this.route = request.route;
    this.#scopes = scopes;
    this.#key = request.key;
    this.#request = request;
    this.#releaseParent = parent?.hold();
  }

  /** The scope, unless there is a `failure`. */
  get owner(): Owner | undefined {
    return this.open().#owner;
  }

  get failure(): Failure | undefined {
    return this.open().#failure;
  }

  /** It is opened by its first use, since its stores may need the `initial` values that a loader above has yet to give. */
  open(): this {
    const { parent } = this;
    const request = this.#request;
    if (!request) return this;
    this.#request = undefined;
    try {
      if (parent?.failure) throw parent.failure.error;
      const { under = parent?.owner ?? this.#scopes.root, name, modules, values, initial } = request.contents();
      const provided = values.map((value) => (value instanceof StoreValue ? selectIn(under, value) : value));
      const selected = provided.filter((value) => value instanceof Selected);
      if (selected.length && parent?.isOutdated) {
        throw invalid('A store changed during this request, so its scopes would mix old and new values. Try it again.');
      }
      if (selected.length && this.#holds >= 0) this.#follow(selected, under);
      for (const { failure } of selected) if (failure) throw failure.error;
      this.#owner = openChild(under, name, modules, provided, initial);
      if (selected.length) storeValues.set(this.#owner, new Map(selected.map(({ id, entry }) => [id, entry.store])));
      if (this.#holds < 0) this.#owner.disposeAndReport();
      else this.#owner.attach();
    } catch (error) {
      this.#failure = { error };
    }
    return this;
  }

  #follow(selected: readonly Selected[], under: Owner): void {
    if (!this.#scopes.onOutdated) return;
    this.#followed = selected;
    const stops = selected.map(({ source }) => source.subscribe(() => this.isOutdated));
    this.#unfollow = () => stops.splice(0).forEach((stop) => stop());
    stops.push(under.whenDisposing(this.#unfollow));
  }

  get followsStore(): boolean {
    return this.#followed.length > 0;
  }

  /** It reads the stores, because a listener that comes before ours may already navigate. */
  get isOutdated(): boolean {
    if (!this.#hasChanged && !this.ended && this.#followed.some((value) => value.hasChanged())) {
      this.#hasChanged = true;
      this.#scopes.onOutdated?.(this);
    }
    return this.#hasChanged || !!this.parent?.isOutdated;
  }

  /** Calls `listener` whenever `isOutdated` may have changed, until the returned function is called. */
  subscribe(listener: () => void): () => void {
    const stops = [this.parent, ...this.#followed.map(({ source }) => source)].map((each) => each?.subscribe(listener));
    return () => stops.forEach((stop) => stop?.());
  }

  /** Also true if it was disposed by hand, or with the root. */
  get ended(): boolean {
    return this.#holds < 0 || !!this.#owner?.disposed;
  }

  /** This scope and those above it, outermost first. */
  lineage(): KeptScope[] {
    return [...(this.parent?.lineage() ?? NONE), this];
  }

  /** Whether it was opened for an equal request, whatever its stores say now. */
  isFor(parent: KeptScope | undefined, request: ScopeRequest): boolean {
    return this.route === request.route && this.parent === parent && !this.ended && request.isSameKey(this.#key);
  }

  serves(parent: KeptScope | undefined, request: ScopeRequest): boolean {
    return this.route === request.route && !this.isOutdated && this.isFor(parent, request);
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
    const lineage = this.lineage();
    this.#scopes.mounted.add(lineage);
    return () => void this.#scopes.mounted.delete(lineage);
  }

  #end(): void {
    this.#holds = -1;
    this.#unfollow();
    this.#owner?.disposeAndReport();
    this.onEnd();
    this.#releaseParent?.();
  }
}
