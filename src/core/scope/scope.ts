import type { Resolved } from '../dependencies/types.js';
import { COPY } from '../errors.js';
import { checkOptions, isId } from '../ids.js';
import type { Interop } from '../model/interop.js';
import { warnOfUnknownOptions } from '../options.js';
import { planRequest } from '../plan/planner.js';
import { active } from '../run/active.js';
import { SYNC, WAIT } from '../run/attempt.js';
import type { Owner } from '../run/owner.js';
import { ASYNC_DISPOSE, DISPOSE } from '../run/ownership.js';
import { host, request, settled } from '../run/request.js';
import { checkValues } from '../values.js';
import { openChild, openRoot, ownersOfScopes } from './open.js';
import type { RootScopeOptions, ScopeOptions, ServiceScope } from './scope-types.js';

const SCOPE_OPTIONS = ['name', 'modules', 'values'];
const ROOT_OPTIONS = ['name', 'modules', 'values', 'container', 'onError', 'passThrough'];

/** The public face of an owner. */
class Scope implements ServiceScope {
  static readonly scopewellCopy: number = COPY;
  readonly #owner: Owner;
  readonly #wiring: { readonly version: number };
  /** Shared instances by id, for repeated `get` calls, as of one version of the wiring. */
  #ready: Map<unknown, unknown> | undefined;
  #version = -1;

  constructor(owner: Owner) {
    this.#owner = owner;
    ownersOfScopes.set(this, owner);
    this.#wiring = owner.shape.tree.wiring;
  }

  get disposed(): boolean {
    return this.#owner.disposed;
  }

  get<D>(dependency: D): Resolved<D> {
    const known = this.#ready?.get(dependency);
    const isCurrent = known !== undefined && this.#version === this.#wiring.version;
    return (isCurrent ? known : this.#resolve(dependency)) as Resolved<D>;
  }

  #resolve(dependency: unknown): unknown {
    const owner = this.#owner;
    const plan = planRequest(owner.shape, dependency);
    const value = request(plan, owner, SYNC);
    // Inside a constructor the request has woken nothing, and a later one still has to.
    if (plan.home && !active.attempt && isId(dependency) && !owner.disposed) {
      if (!this.#ready) owner.whenDisposing(() => (this.#ready = undefined));
      if (this.#version !== this.#wiring.version) this.#ready = new Map();
      this.#version = this.#wiring.version;
      this.#ready?.set(dependency, value);
    }
    return value;
  }

  async getAsync<D>(dependency: D): Promise<Awaited<Resolved<D>>> {
    const owner = this.#owner;
    const result = request(planRequest(owner.shape, dependency), owner, WAIT);
    return settled(result, owner) as Awaited<Resolved<D>>;
  }

  createScope(options: ScopeOptions = {}): ServiceScope {
    checkOptions(options, 'createScope()');
    if (process.env.NODE_ENV !== 'production') warnOfUnknownOptions('createScope()', options, SCOPE_OPTIONS);
    return handOut(openChild(this.#owner, options.name, options.modules, checkValues(options.values)));
  }

  dispose(): Promise<void> {
    return this.#owner.dispose();
  }

  [DISPOSE](): void {
    this.#owner.disposeAndReport();
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }
}

const scopes = new WeakMap<Owner, ServiceScope>();

export function scopeOf(owner: Owner): ServiceScope {
  let scope = scopes.get(owner);
  if (!scope) scopes.set(owner, (scope = new Scope(owner)));
  return scope;
}

/** Gives the user a scope that they have opened. In a render, its eager services wait for a commit. */
function handOut(owner: Owner): ServiceScope {
  owner.attach();
  if (owner.buildEager && !host.postpone?.([{ wake: owner.buildEager }])) owner.buildEager();
  return scopeOf(owner);
}

export function createRoot(options: RootScopeOptions, interop?: Interop): ServiceScope {
  checkOptions(options, 'createRootScope()');
  if (process.env.NODE_ENV !== 'production') warnOfUnknownOptions('createRootScope()', options, ROOT_OPTIONS);
  return handOut(openRoot(options, interop));
}
