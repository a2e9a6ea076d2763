import { isId } from '../ids.js';
import { builderOf, sharedGetter } from '../runtime/build.js';
import type { Mode } from '../runtime/construct.js';
import type { Owner } from '../runtime/owner.js';
import { needsArgument } from './arguments.js';
import type { Binding, Entry, Qualifier } from './binding.js';
import { cycle, fault, faultOf, MAX_DEPTH, tooDeep, via, type Fault } from './fault.js';
import { createPlan, failingPlan, planDependency, planId, type Plan, type Site } from './plan.js';
import { CONTAINER, FRAME, SCOPE, type Shape } from './shape.js';

/**
 * Plans a binding that was looked up at `site`, with its wrappers. `fresh` makes it the target of a
 * factory call, built anew whatever its lifetime.
 */
export function planEntry(site: Site, entry: Entry, qualifier?: Qualifier, fresh?: boolean): Plan {
  const { binding } = entry;
  if (site.shape.tree.overrides?.get(binding.id) === binding) return valuePlan(entry);
  if (fresh && (binding.pinned || binding.lifetime === 'value')) {
    return failingPlan(
      fault('INVALID', site.shape, binding, (name) => [
        `${name} is a value or an explicit singleton, so no new one can be made`,
        'Inject it directly, or bind it as transient.',
      ]),
    );
  }
  return wrapped(site, binding, adapted(planByLifetime(site, entry, qualifier, fresh), site));
}

function adapted(plan: Plan, site: Site): Plan {
  return plan.adapt?.(plan, site) ?? plan;
}

function valuePlan({ binding, shape }: Entry): Plan {
  const plan = createPlan((owner) => binding.create?.([], owner));
  plan.binding = binding;
  plan.home = shape;
  return plan;
}

function planByLifetime(site: Site, entry: Entry, qualifier?: Qualifier, fresh?: boolean): Plan {
  const { binding } = entry;
  const { lifetime, scopeName } = binding;
  const { shape } = site;
  if (lifetime === 'value') return valuePlan(entry);
  if (lifetime === 'alias') return planAlias(site, binding, qualifier, fresh);
  if (fresh || lifetime === 'transient') {
    // A scoped target that belongs to the call anyway is kept by it, so a part that asks for it gets the product.
    const isKept = lifetime === 'scoped' && scopeName === undefined && needsArgument(shape, binding);
    return planBinding(site, binding, isKept ? shape : undefined, qualifier);
  }
  if (lifetime === 'singleton') return planBinding(site, binding, entry.shape, qualifier);

  const isHome = (level: Shape): boolean =>
    scopeName === undefined ? level.kind !== FRAME || needsArgument(level, binding) : level.name === scopeName;
  const home = shape.lineage().find(isHome);
  // A name that the root has is the one way to say that the root's own instance is meant.
  if (site.captive && !(home && scopeName !== undefined)) {
    return failingPlan(
      fault('CAPTIVE', shape, binding, (name) => [
        `A root singleton would keep the scoped ${name} for ever`,
        'Make the service that needs it scoped too.',
      ]),
    );
  }
  if (home) return planBinding(site, binding, home);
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

/** Puts the bindings being planned in front of `reason`, from `first` or else from the request. */
export function withTrail(reason: Fault, last: Site, first?: Site): Fault {
  let trail = reason;
  for (let at: Site | undefined = last; at?.planning && at !== first?.parent; at = at.parent) {
    trail = via(at.planning, trail);
  }
  return trail;
}

/** Plans a binding's dependencies at a site of their own, unless that would close a loop. */
function enter(parent: Site, binding: Binding, shape: Shape, more: Partial<Site>, make: (site: Site) => Plan): Plan {
  for (let at: Site | undefined = parent; at; at = at.parent) {
    // With the whole loop in the fault, the path is complete from whichever member is asked for later.
    if (at.planning === binding && at.shape === shape) return failingPlan(withTrail(cycle(shape, binding), parent, at));
  }
  if (parent.depth >= MAX_DEPTH) throw withTrail(tooDeep(shape, binding), parent);
  return make({ shape, consumer: binding, planning: binding, parent, depth: parent.depth + 1, ...more });
}

/** Makes `plan` a step in paths and chains. */
function asStep(plan: Plan, binding: Binding, shape: Shape): Plan {
  plan.binding = binding;
  plan.shape = shape;
  plan.fault &&= via(binding, plan.fault);
  // A chain can also grow too long on top of plans that were made earlier.
  if (++plan.height > MAX_DEPTH) plan.fault ??= tooDeep(shape, binding);
  return plan;
}

/** An alias is transparent: its target sees the alias's consumer, so the plan is not kept. */
function planAlias(from: Site, binding: Binding, qualifier?: Qualifier, fresh?: boolean): Plan {
  return enter(
    from,
    binding,
    from.shape,
    { consumer: from.consumer, captive: from.captive, qualifier, fresh },
    (site) => {
      const [target] = binding.deps;
      const inner = isId(target) ? planId(site, target, qualifier, fresh) : planDependency(site, target);
      const plan = createPlan(
        (owner, mode) => {
          try {
            return inner.get(owner, mode);
          } catch (thrown) {
            const reason = faultOf(thrown);
            throw reason ? via(binding, reason) : thrown;
          }
        },
        [inner],
      );
      plan.home = inner.home;
      return asStep(plan, binding, from.shape);
    },
  );
}

/** `verify` plans every binding and runs none, so a plan gets its code when it is first run. */
function getOnFirstUse(this: Plan, owner: Owner, mode: Mode): unknown {
  const binding = this.binding as Binding;
  this.get = this.home ? sharedGetter(this, binding, this.home) : builderOf(this, binding);
  return this.get(owner, mode);
}

/** Plans a service that `home` keeps, or a transient. Its dependencies come from its owner, whoever asks. */
function planBinding(from: Site, binding: Binding, home?: Shape, qualifier?: Qualifier, inner?: Plan): Plan {
  const shape = home ?? from.shape;
  const isRoot = home?.kind === SCOPE && home.parent?.kind === CONTAINER;
  const captive = home ? isRoot && binding.lifetime === 'singleton' : from.captive;
  // A transient is planned once for root singletons, which may not reach scoped services, and once for the rest.
  const plans = (shape.plans.byBinding[home ? 0 : captive ? 1 : 2] ??= new Map());
  const known = plans.get(binding);
  if (known && (home || !inner || known.needs[0] === inner)) return known;

  return enter(from, binding, shape, { captive, qualifier, transient: !home }, (site) => {
    const needs = binding.deps.map((dependency) => planDependency(site, dependency));
    const plan = asStep(createPlan(getOnFirstUse, inner ? [inner, ...needs] : needs), binding, shape);
    plan.async ||= !!binding.async;
    plan.home = home;
    plan.owns = !home;
    plan.adapt = site.adapt;
    // A shared service is built as its first consumer has it, but a failure there says nothing about the next.
    if (!site.contextual || (home && !plan.fault)) plans.set(binding, plan);
    return plan;
  });
}

/** A wrapper is a service of its own, kept by the lower of its own scope and the wrapped instance's. */
function wrapped(site: Site, binding: Binding, unwrapped: Plan): Plan {
  let plan = unwrapped;
  // An alias may stand for one service here and another there, and each needs its own wrapper.
  let target = unwrapped;
  while (target.binding?.lifetime === 'alias') target = target.needs[0] as Plan;
  const key = target.binding ?? binding;
  for (const level of site.shape.lineage().reverse()) {
    for (const { wrap, wrappers } of level.wraps.get(binding.id) ?? []) {
      const home = plan.home && (plan.home.depth < level.depth ? level : plan.home);
      const byDepth = wrappers.get(key) ?? [];
      wrappers.set(key, byDepth);
      const wrapper = (byDepth[unwrapped.home?.depth ?? 0] ??= {
        ...wrap,
        lifetime: binding.lifetime === 'value' ? 'singleton' : binding.lifetime,
        unmanaged: true,
        wrapper: true,
      });
      plan = adapted(planBinding(site, wrapper, home, undefined, plan), site);
    }
  }
  return plan;
}
