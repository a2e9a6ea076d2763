import { NONE } from '../collections.js';
import { isId, StrategyId, type AnyId } from '../ids.js';
import { cycle, fault, faultOf, MAX_DEPTH, tooDeep, via, withPath } from '../lookup/fault.js';
import { lookUp } from '../lookup/lookup.js';
import { notFound } from '../lookup/not-found.js';
import { askerIn, type Asker, type Binding, type Entry, type Qualifier } from '../model/binding.js';
import { CAPTIVE_PLANS, FRAME, PLANS_BY_ID, SHARED_PLANS, TRANSIENT_PLANS, type Shape } from '../model/shape.js';
import { getService } from '../run/build.js';
import { combinedPlan, createPlan, failingPlan, type Plan } from '../run/plan.js';
import { needsArgument } from './arguments.js';
import { checkDependency, Descriptor, mapLeaves } from './descriptor.js';

/*
 * From a dependency to its plan: planDependency looks an id up (planId), decides who will own the service
 * (planEntry), and plans that service's own dependencies in its owner's shape (planBinding), and so on down.
 * A fault becomes a failing plan, so that the walk goes on and verify sees every one. Only what ends the
 * whole walk is thrown: see planOrFail.
 */

/** The plan for a request from outside the graph: a hook, or `get`. */
export function planRequest(shape: Shape, dependency: unknown): Plan {
  const plans = shape.table<unknown, Plan>(PLANS_BY_ID);
  let plan = plans.get(dependency);
  if (!plan) {
    checkDependency(dependency, 'A request');
    plan = planOrFail(() => planDependency(askerIn(shape), dependency));
    if (isId(dependency)) plans.set(dependency, plan);
  }
  return plan;
}

/** The plan for a fresh `id`, in the frame of one factory call or one component. */
export function planFresh(asker: Asker, id: AnyId): Plan {
  return planOrFail(() => planId(asker, id, undefined, true));
}

/** Every walk down a graph starts here: one that goes too deep or cannot be read is abandoned, by a throw, as a whole. */
export function planOrFail(make: () => Plan): Plan {
  try {
    return make();
  } catch (thrown) {
    const reason = faultOf(thrown);
    if (!reason) throw thrown;
    return failingPlan(reason);
  }
}

export function planDependency(asker: Asker, dependency: unknown): Plan {
  if (isId(dependency)) return planId(asker, dependency);
  if (dependency instanceof Descriptor) return dependency.kind.plan(asker, dependency.inner, dependency.data);
  // Planned as one list, so that nested objects add nothing to the stack of a long chain.
  const leaves: unknown[] = [];
  const positions = mapLeaves(dependency, (leaf) => leaves.push(leaf) - 1);
  const needs = leaves.map((leaf) => planDependency(asker, leaf));
  return combinedPlan(needs, (parts) => mapLeaves(positions, (position) => parts[position as number]));
}

export function planId(asker: Asker, id: AnyId, qualifier?: Qualifier, fresh?: boolean): Plan {
  if (id instanceof StrategyId) {
    return failingPlan(
      fault('INVALID', asker.shape, { id }, (name) => [`${name} is a strategy`, 'Ask with useStrategy() or choose().']),
    );
  }
  const entries = lookUp(asker, id, qualifier);
  if (entries.length === 1) return planEntry(asker, entries[0] as Entry, qualifier, fresh);
  return failingPlan(notFound(asker, id, qualifier, entries));
}

/** `plan`, or one that gives `absent` if its id is unbound. A `toService` of an unbound id gives `undefined`. */
export function unlessUnbound(plan: Plan, absent?: unknown): Plan {
  let target = plan;
  while (target.binding?.redirects && target.needs[0]) target = target.needs[0];
  const { origin, step } = target.fault ?? {};
  // The first step of any other fault is a binding.
  const isUnbound = origin?.code === 'MISSING' && !(step as Binding).lifetime;
  return isUnbound ? createPlan(() => (target === plan ? absent : undefined)) : plan;
}

/**
 * Plans a binding that `asker` has looked up, with its wrappers. `fresh` makes it the target of a
 * factory call, built anew whatever its lifetime.
 */
export function planEntry(asker: Asker, entry: Entry, qualifier?: Qualifier, fresh?: boolean): Plan {
  const { binding } = entry;
  if (asker.shape.tree.overrides?.get(binding.id) === binding) return planValue(entry);
  if (fresh && (binding.pinned || binding.lifetime === 'value')) {
    return failingPlan(
      fault('INVALID', asker.shape, binding, (name) => [
        `${name} is a value or an explicit singleton, so no new one can be made`,
        'Inject it directly, or bind it as transient.',
      ]),
    );
  }
  const plan = planWrappers(asker, binding, planByLifetime(asker, entry, qualifier, fresh));
  asker.shape.tree.interop?.checkAutobound(asker, plan);
  return plan;
}

function planValue({ binding, shape }: Entry): Plan {
  const { value, valueIndex } = binding;
  const plan = createPlan(valueIndex === undefined ? () => value : (owner) => owner.at(shape).slots[valueIndex]);
  plan.binding = binding;
  plan.home = shape;
  return plan;
}

function planByLifetime(asker: Asker, entry: Entry, qualifier?: Qualifier, fresh?: boolean): Plan {
  const { binding } = entry;
  const { lifetime } = binding;
  if (lifetime === 'value') return planValue(entry);
  const { shape } = entry.isOuter ? entry : asker;
  if (lifetime === 'alias') return planAlias(asker, binding, shape, qualifier, fresh);
  if (fresh || lifetime === 'transient') {
    // A scoped target that belongs to the call anyway is kept by it, so a part that asks for it gets the product.
    const isKept = lifetime === 'scoped' && binding.scopeName === undefined && needsArgument(shape, binding);
    const plan = planBinding(asker, binding, shape, isKept, qualifier);
    return binding.share && !fresh ? binding.share(plan) : plan;
  }
  return lifetime === 'singleton'
    ? planBinding(asker, binding, entry.shape, true, qualifier)
    : planScoped(asker, binding, shape);
}

function planScoped(asker: Asker, binding: Binding, shape: Shape): Plan {
  const { scopeName } = binding;
  const isHome = (level: Shape): boolean =>
    scopeName === undefined ? level.kind !== FRAME || needsArgument(level, binding) : level.name === scopeName;
  const home = shape.lineage().find(isHome);
  // A name that the root has is the one way to say that the root's own instance is meant.
  if (asker.captive && !(home && scopeName !== undefined)) {
    return failingPlan(
      fault('CAPTIVE', shape, binding, (name) => [
        `A root singleton would keep the scoped ${name} for ever`,
        'Make the service that needs it scoped too.',
      ]),
    );
  }
  if (home) return planBinding(asker, binding, home, true);
  return failingPlan(
    fault(
      'MISSING',
      shape,
      binding,
      (name) => [`${name} needs a scope named "${scopeName}"`, `Ask for it inside <Scope name="${scopeName}">.`],
      { foundIn: (other) => other.lineage().some(isHome) },
    ),
  );
}

/** The nearest asker, from `at` up, that is planning `binding` in `shape`. */
function earlierAsker(at: Asker | undefined, binding: Binding, shape: Shape): Asker | undefined {
  while (at && (at.planning !== binding || at.shape !== shape)) at = at.parent;
  return at;
}

/** The failing plan for a binding whose dependencies cannot be planned, because it is being planned already. */
function refuseLoop(asker: Asker, binding: Binding, shape: Shape): Plan | undefined {
  const earlier = earlierAsker(asker, binding, shape);
  // One of inversify's constraints that has looked at the way here may end the loop on a later round.
  if (earlier && !(earlier.contextual && (binding.foreign ?? earlier.transient))) {
    // With the whole loop in the fault, the path is complete from whichever member is asked for later.
    return failingPlan(withPath(cycle(shape, binding), asker, earlier));
  }
  if (asker.depth >= MAX_DEPTH) throw withPath(tooDeep(shape, binding), asker);
  return undefined;
}

/** Makes `plan` a step in paths and chains. */
function asStep(plan: Plan, binding: Binding, shape: Shape, home: Shape | undefined): Plan {
  plan.binding = binding;
  plan.shape = shape;
  plan.home = home;
  plan.fault &&= via(binding, plan.fault);
  // A chain can also grow too long on top of plans that were made earlier.
  if (++plan.height > MAX_DEPTH) plan.fault ??= tooDeep(shape, binding);
  return plan;
}

/** Who asks for the dependencies of `planning`. An alias's target has the alias's own consumer. */
export function askerFor(parent: Asker, planning: Binding, shape: Shape, qualifier?: Qualifier): Asker {
  const consumer = planning.lifetime === 'alias' && !planning.wrapper ? parent.consumer : planning;
  return { shape, consumer, planning, parent, depth: parent.depth + 1, captive: parent.captive, qualifier };
}

/** An alias is transparent, so its plan depends on its consumer and is not kept. */
function planAlias(parent: Asker, binding: Binding, shape: Shape, qualifier?: Qualifier, fresh?: boolean): Plan {
  const loop = refuseLoop(parent, binding, shape);
  if (loop) return loop;
  const asker = askerFor(parent, binding, shape, qualifier);
  asker.fresh = fresh;
  const [target] = binding.deps;
  const inner = isId(target) ? planId(asker, target, qualifier, fresh) : planDependency(asker, target);
  const get: Plan['get'] = (owner, attempt) => {
    try {
      return inner.get(owner, attempt);
    } catch (thrown) {
      const reason = faultOf(thrown);
      throw reason ? via(binding, reason) : thrown;
    }
  };
  return asStep(createPlan(get, [inner]), binding, shape, inner.home);
}

/** Plans a service that `shape` keeps, or a transient. Its dependencies come from `shape`, whoever asks. */
function planBinding(
  from: Asker,
  binding: Binding,
  shape: Shape,
  kept: boolean,
  qualifier?: Qualifier,
  inner?: Plan,
): Plan {
  const captive = kept ? shape.isRoot && binding.lifetime === 'singleton' : from.captive;
  const plans = shape.table<Binding, Plan>(kept ? SHARED_PLANS : captive ? CAPTIVE_PLANS : TRANSIENT_PLANS);
  const known = plans.get(binding);
  // inversify's singleton is built as the request that builds it has it, which need not be the first to plan it.
  if (known && (kept ? !known.asker?.contextual : !inner || known.needs[0] === inner)) return known;
  const loop = refuseLoop(from, binding, shape);
  if (loop) return loop;

  const asker = askerFor(from, binding, shape, qualifier);
  asker.captive = captive;
  asker.transient = !kept;
  const needs = binding.deps.map((dependency) => planDependency(asker, dependency));
  // A singleton inside its own build is another instance, as in inversify.
  const keptAt = !kept || (binding.foreign && earlierAsker(from, binding, shape)) ? undefined : shape;
  const plan = asStep(createPlan(getService, inner ? [inner, ...needs] : needs), binding, shape, keptAt);
  plan.async ||= !!binding.async;
  plan.owns = !keptAt;
  if (kept && binding.foreign) plan.asker = asker;
  // A shared service is built as its first consumer has it, but a failure there says nothing about the next.
  if (!asker.contextual || (keptAt && !plan.fault)) plans.set(binding, plan);
  return plan.fault && known?.asker && !binding.around ? known : plan;
}

/** A wrapper is a service of its own, kept by the lower of its own scope and the wrapped instance's. */
function planWrappers(asker: Asker, binding: Binding, unwrapped: Plan): Plan {
  let plan = unwrapped;
  // An alias may stand for one service here and another there, and each needs its own wrapper.
  let target = unwrapped;
  while (target.binding?.lifetime === 'alias') target = target.needs[0] as Plan;
  const key = target.binding ?? binding;
  for (const level of asker.shape.wrappingLevels) {
    for (const { wrap, wrappers } of level.wraps.get(binding.id) ?? NONE) {
      // It has failed with LIMIT, and a longer chain would overflow the stack of what walks it.
      if (plan.height > MAX_DEPTH) return plan;
      const home = plan.home && (plan.home.depth < level.depth ? level : plan.home);
      const byDepth = wrappers.get(key) ?? [];
      wrappers.set(key, byDepth);
      const wrapper = (byDepth[unwrapped.home?.depth ?? 0] ??= {
        ...wrap,
        lifetime: binding.lifetime === 'value' ? 'singleton' : binding.lifetime,
        unmanaged: true,
        wrapper: true,
      });
      plan = planBinding(asker, wrapper, home ?? asker.shape, !!home, undefined, plan);
    }
  }
  return plan;
}
