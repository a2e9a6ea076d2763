import { Descriptor } from '../dependencies/descriptor.js';
import { isPlainObject } from '../equality.js';
import { isId, StrategyId, wrongArgument, type AnyId } from '../ids.js';
import { resolveAll, type Mode } from '../runtime/construct.js';
import type { Owner } from '../runtime/owner.js';
import { after } from '../runtime/pending.js';
import { NONE } from '../values.js';
import type { Binding, Qualifier } from './binding.js';
import { ambiguous, fault, faultOf, missing, type Fault } from './fault.js';
import { lookUp } from './lookup.js';
import { planEntry } from './plan-binding.js';
import type { Shape } from './shape.js';

/** How one dependency is met in one shape. Resolution runs plans and `verify` reads the same ones. */
export interface Plan {
  /** Returns the value or a `Pending`, or throws a `Fault`. */
  get: (owner: Owner, mode: Mode) => unknown;
  /** What is built first. */
  readonly needs: readonly Plan[];
  /** What it can build later on request, as `deferred` and `factory` do. */
  later: (() => readonly Plan[]) | undefined;
  /** Whether it, or anything that it needs, has a `later`. */
  lazy: boolean;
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
  /** Fits the plan to one consumer; see `consumerName`. */
  adapt: ((plan: Plan, site: Site) => Plan) | undefined;
}

/** The place in a graph from which a dependency is asked for. */
export interface Site {
  readonly shape: Shape;
  /** The service that is asking. */
  readonly consumer?: Binding | undefined;
  /** The binding whose plan is being made here, which is not the consumer if it is an alias. */
  readonly planning?: Binding | undefined;
  /** Where that binding was asked for, and with what name and tags. */
  readonly parent?: Site | undefined;
  readonly qualifier?: Qualifier | undefined;
  readonly depth: number;
  /** Whether the binding being planned is built anew for each consumer. */
  readonly transient?: boolean;
  /** Set in an alias that is a factory's target, and passes that on to what it stands for. */
  readonly fresh?: boolean | undefined;
  /** Whether a root singleton will keep what is built here. */
  readonly captive?: boolean | undefined;
  /** Set when a constraint looked further up, so the plan made here suits no other request. */
  contextual?: boolean;
  adapt?: Plan['adapt'];
}

export function siteOf(shape: Shape): Site {
  return { shape, depth: 0 };
}

/** The site for what is planned on a later call, when nothing is under construction any more. */
export function laterSite({ shape, consumer, captive }: Site): Site {
  return { shape, consumer, captive, depth: 0 };
}

export function createPlan(get: Plan['get'], needs: readonly Plan[] = NONE): Plan {
  const plan: Plan = {
    get,
    needs,
    later: undefined,
    lazy: false,
    binding: undefined,
    shape: undefined,
    home: undefined,
    height: 0,
    fault: undefined,
    async: false,
    owns: false,
    adapt: undefined,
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

export function failingPlan(reason: Fault): Plan {
  const plan = createPlan(() => {
    throw reason;
  });
  plan.fault = reason;
  return plan;
}

/** A plan for a function or object that is bound to its owner and builds `later` on request. */
export function lazyPlan(get: Plan['get'], later: () => readonly Plan[], needs?: readonly Plan[]): Plan {
  const plan = createPlan(get, needs);
  plan.later = later;
  plan.lazy = plan.owns = true;
  return plan;
}

/** A plan that puts the results of several together. */
export function combinedPlan(needs: readonly Plan[], combine: (parts: unknown[]) => unknown): Plan {
  return createPlan((owner, mode) => after(resolveAll(needs, owner, mode), combine), needs);
}

export function planId(site: Site, id: AnyId, qualifier?: Qualifier, fresh?: boolean): Plan {
  if (id instanceof StrategyId) {
    return failingPlan(
      fault('INVALID', site.shape, { id }, (name) => [`${name} is a strategy`, 'Ask with useStrategy() or choose().']),
    );
  }
  const entries = lookUp(site, id, qualifier);
  const [entry] = entries;
  if (entry && entries.length === 1) return planEntry(site, entry, qualifier, fresh);
  return failingPlan(entry ? ambiguous(site.shape, id, entries) : missing(site, id, qualifier));
}

export function planDependency(site: Site, dependency: unknown): Plan {
  if (dependency instanceof Descriptor) return dependency.kind.plan(site, dependency.inner, dependency.data);
  if (isId(dependency)) return planId(site, dependency);
  const fields = dependency as Record<string, unknown>;
  const keys = Object.keys(fields);
  const needs = keys.map((key) => planDependency(site, fields[key]));
  return combinedPlan(needs, (parts) => Object.fromEntries(keys.map((key, index) => [key, parts[index]])));
}

/** Every walk down a graph starts here: one that goes too deep or cannot be read is abandoned, by a throw, as a whole. */
export function startPlanning(make: () => Plan): Plan {
  try {
    return make();
  } catch (thrown) {
    const reason = faultOf(thrown);
    if (!reason) throw thrown;
    return failingPlan(reason);
  }
}

/** The plan for a request from outside the graph: a hook, or `get`. */
export function planRequest(shape: Shape, dependency: unknown): Plan {
  const { byId } = shape.plans;
  let plan = byId.get(dependency);
  if (!plan) {
    checkDependency(dependency, 'A request');
    plan = startPlanning(() => planDependency(siteOf(shape), dependency));
    if (isId(dependency)) byId.set(dependency, plan);
  }
  return plan;
}

export function checkDependency(dependency: unknown, where: string, outer: readonly unknown[] = NONE): void {
  if (isId(dependency) || dependency instanceof Descriptor) return;
  if (!isPlainObject(dependency) || outer.includes(dependency)) {
    throw wrongArgument(where, 'a token, a class or another dependency', dependency);
  }
  for (const key in dependency) checkDependency(dependency[key], `${where} at "${key}"`, [...outer, dependency]);
}
