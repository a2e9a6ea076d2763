import { NONE } from '../core/internal.js';
import { KeptScope, type RouterScopes, type ScopeRequest } from './kept-scope.js';

/** The holders whose scopes another one shares instead of opening its own, in order of preference. */
export type Sharers = () => Iterable<Holder | undefined>;

/** Holds the scopes of one navigation, preload, fetch or page, until it is closed. */
export class Holder {
  readonly #scopes: RouterScopes;
  readonly #sharers: Sharers;
  readonly #held = new Map<KeptScope, () => void>();

  constructor(scopes: RouterScopes, sharers: Sharers = () => NONE) {
    this.#scopes = scopes;
    this.#sharers = sharers;
  }

  /** The scopes that it holds. */
  get held(): Iterable<KeptScope> {
    return this.#held.keys();
  }

  has(scope: KeptScope): boolean {
    return this.#held.has(scope);
  }

  /** The scope for `request` that this holder, a sharer or a mounted element has. It opens and holds nothing. */
  find(parent: KeptScope | undefined, request: ScopeRequest): KeptScope | undefined {
    const holders = [this, ...this.#sharers()];
    for (const scopes of [...holders.map((holder) => holder?.held ?? NONE), ...this.#scopes.mounted]) {
      for (const scope of scopes) if (scope.serves(parent, request)) return scope;
    }
    return undefined;
  }

  /** Finds or opens the scope for `request`, and holds it. Without a `parent` it is a child of the root. */
  open(parent: KeptScope | undefined, request: ScopeRequest): KeptScope {
    return this.hold(this.find(parent, request) ?? new KeptScope(this.#scopes, parent, request));
  }

  /** `find` for nested routes, outermost first. It gives their scopes as far down as they are open. */
  findNested(requests: readonly ScopeRequest[]): KeptScope[] {
    const found: KeptScope[] = [];
    for (const request of requests) {
      const scope = this.find(found.at(-1), request);
      if (!scope) break;
      found.push(scope);
    }
    return found;
  }

  /** `open` for nested routes, outermost first. It gives the innermost scope. */
  openNested(requests: readonly ScopeRequest[]): KeptScope | undefined {
    return requests.reduce<KeptScope | undefined>((parent, request) => this.open(parent, request), undefined);
  }

  /** Holds `scope` and those above it. */
  hold(scope: KeptScope): KeptScope {
    for (const each of scope.lineage()) if (!this.#held.has(each)) this.#held.set(each, each.hold());
    return scope;
  }

  /** Releases what it holds. It may be used again. */
  close(): void {
    const releases = [...this.#held.values()];
    this.#held.clear();
    for (const release of releases) release();
  }
}
