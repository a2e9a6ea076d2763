import { NONE } from '../collections.js';
import type { AnyId } from '../ids.js';
import type { Fault } from '../lookup/fault.js';
import type { Asker, Binding } from '../model/binding.js';
import type { Shape } from '../model/shape.js';
import type { Attempt } from './attempt.js';
import type { Owner } from './owner.js';
import { after } from './pending.js';

/** How one dependency is met in one shape. Requests run plans, and `verify` reads the same ones. */
export interface Plan {
  /** Returns the value or a `Pending`, or throws a `Fault`. */
  get: (owner: Owner, attempt: Attempt) => unknown;
  /** What is built first. */
  readonly needs: readonly Plan[];
  binding: Binding | undefined;
  /** Where that binding's dependencies were looked up. */
  shape: Shape | undefined;
  /** The shape of the scope that keeps the instance; none if each request builds its own. */
  home: Shape | undefined;
  /** The number of services in its longest chain. */
  height: number;
  /** The first reason that it cannot work, known before anything is built. */
  fault: Fault | undefined;
  /** Whether `get` can return a `Pending`. */
  async: boolean;
  /** Whether it leaves something behind that belongs to whoever asked. */
  owns: boolean;
  /** Whether it, or anything that it needs, has a `later`. */
  lazy: boolean;
  /** For one of inversify's singletons: the request that it was planned for. */
  asker?: Asker;
  /** What it can build later on request, as `deferred` and `factory` do. Read it with `laterOf`. */
  later?: (preview: Preview) => Plan | undefined;
  /** Set by `chooseBy`, which builds one of its `later` at once: the same for equal choices in one shape. */
  choice?: object;
  /** The plans that it has gone on to build, by binding: some are planned anew on every call. */
  builtLater?: Map<unknown, Plan>;
}

/** Plans calls that have not been made. Only `verify` and the tools do that, so they bring the code. */
export interface Preview {
  /** What a choice among the cases of the strategy `id` can lead to. */
  cases(asker: Asker, id: AnyId, fresh?: boolean): Plan;
  /** What a call of a factory for `id` can lead to. */
  call(asker: Asker, id: AnyId, argumentIds: readonly AnyId[]): Plan;
}

export function createPlan(get: Plan['get'], needs: readonly Plan[] = NONE): Plan {
  const plan: Plan = {
    get,
    needs,
    binding: undefined,
    shape: undefined,
    home: undefined,
    height: 0,
    fault: undefined,
    async: false,
    owns: false,
    lazy: false,
  };
  for (const need of needs) {
    plan.height = Math.max(plan.height, need.height);
    plan.fault ??= need.fault;
    plan.async ||= need.async;
    plan.owns ||= need.owns;
    plan.lazy ||= need.lazy;
  }
  return plan;
}

function fail(this: Plan): never {
  throw this.fault;
}

export function failingPlan(reason: Fault): Plan {
  const plan = createPlan(fail);
  plan.fault = reason;
  return plan;
}

/** A plan for a function or object that is bound to its owner and builds `later` on request. */
export function lazyPlan(get: Plan['get'], later: NonNullable<Plan['later']>, needs?: readonly Plan[]): Plan {
  return Object.assign(createPlan(get, needs), { later, lazy: true, owns: true });
}

export function runAll(plans: readonly Plan[], owner: Owner, attempt: Attempt): unknown[] {
  return plans.map((plan) => plan.get(owner, attempt));
}

/** A plan that puts the results of several together. */
export function combinedPlan(needs: readonly Plan[], combine: (parts: unknown[]) => unknown): Plan {
  return createPlan((owner, attempt) => after(runAll(needs, owner, attempt), combine), needs);
}

/** The plan of the service itself, inside its wrappers and behind its aliases. */
export function innermost(plan: Plan): Plan {
  const { binding, needs } = plan;
  return binding?.wrapper || binding?.lifetime === 'alias' ? innermost(needs[0] as Plan) : plan;
}
