import type { RouterState } from 'react-router';
import { invalid, NONE } from '../core/internal.js';
import { Holder } from '../routing/holder.js';
import type { KeptScope, RouterScopes, ScopeRequest } from '../routing/kept-scope.js';

/** A submission that has reached no handler yet, with the scopes of the page on which it was made. */
interface Origin {
  readonly action: string;
  readonly holder: Holder;
}

/** Gives a submission the scopes that it began with: one user's form is not the next one's. */
export class Submissions {
  readonly #scopes: RouterScopes;
  /** By a fetcher's state or a navigation's location, oldest first. `undefined` once a handler has taken it. */
  readonly #origins = new Map<object, Origin | undefined>();
  /** The scopes of each submission, outermost first. */
  readonly #taken = new WeakMap<Request, KeptScope[]>();
  /** The scopes of the last one that was overtaken before it reached a handler. The router may still call that. */
  #overtaken: readonly KeptScope[] = NONE;

  constructor(scopes: RouterScopes) {
    this.#scopes = scopes;
  }

  /** Notes where each new submission is made, since the router may load code or routes before it calls a handler. */
  update(state: RouterState | undefined, page: Holder | undefined): void {
    const pending = new Map<object, string>();
    for (const each of state ? [state.navigation, ...state.fetchers.values()] : NONE) {
      if (each.state === 'submitting') pending.set('location' in each ? each.location : each, each.formAction);
    }
    for (const [key, origin] of this.#origins) {
      if (pending.has(key)) continue;
      this.#origins.delete(key);
      if (origin) this.#overtaken = [...origin.holder.held];
      origin?.holder.close();
    }
    for (const [key, action] of pending) {
      if (this.#origins.has(key)) continue;
      this.#overtaken = this.#overtaken.filter(({ isOutdated }) => !isOutdated);
      const holder = new Holder(this.#scopes);
      for (const scope of page?.held ?? NONE) if (scope.followsStore && !scope.isOutdated) holder.hold(scope);
      this.#origins.set(key, { action, holder });
    }
  }

  /** The open scopes of `request`, which `holder` then holds. Its first handler finds them, by the `requests` of its URL. */
  scopesOf(request: Request, holder: Holder, requests: () => readonly ScopeRequest[]): KeptScope[] {
    const known = this.#taken.get(request);
    if (known) return known;
    const { aborted } = request.signal;
    const pathOf = (url: string): string => new URL(url, request.url).pathname;
    const [key, origin] =
      [...this.#origins].find(([, each]) => each && !aborted && pathOf(each.action) === pathOf(request.url)) ?? [];
    if (!origin && this.#overtaken.some(({ isOutdated }) => isOutdated)) {
      throw invalid('A store changed before this submission could start, so it was not sent. Submit it again.');
    }
    const began = [...(origin?.holder.held ?? NONE)];
    const found: KeptScope[] = [];
    for (const each of requests()) {
      const scope = began.find((other) => other.isFor(found.at(-1), each)) ?? holder.find(found.at(-1), each);
      if (!scope) break;
      found.push(holder.hold(scope));
    }
    if (key) this.#origins.set(key, undefined);
    origin?.holder.close();
    this.#taken.set(request, found);
    return found;
  }
}
