import type { Binding } from '../graph/binding.js';
import { via, type Fault } from '../graph/fault.js';
import type { Plan } from '../graph/plan.js';
import { append, type Shape } from '../graph/shape.js';

/** Plans that are made anew for each consumer could, through a deferred loop, be followed for ever. */
const MAX_LAZY_VISITS = 100;

interface Trail {
  readonly plan: Plan;
  readonly from?: Trail;
}

/** The fault that starts at this plan, rather than in something that it needs. */
function ownFault({ fault, needs }: Plan): Fault | undefined {
  return needs.some((need) => need.fault) ? undefined : fault;
}

function unwrap({ binding, needs: [inner] }: Plan): Binding | undefined {
  return binding && !binding.wrapper ? binding : inner && unwrap(inner);
}

/** Walks plans, the lazy ones too, once each, and knows which of them lead to a fault. */
export class Survey {
  readonly #edges = new Map<Plan, readonly Plan[]>();
  readonly #dependants = new Map<Plan, Plan[]>();
  readonly #broken = new Set<Plan>();
  /** The plans that build a binding anew, as a factory does, with the scope in which each was met. */
  readonly fresh = new Map<Binding | undefined, { plan: Plan; shape: Shape }[]>();

  isBroken(plan: Plan): boolean {
    return this.#broken.has(plan);
  }

  isNeeded(plan: Plan): boolean {
    return this.#dependants.has(plan);
  }

  add(start: Plan, shape: Shape): Plan {
    if (this.#edges.has(start)) return start;
    const lazyVisits = new Map<Binding | undefined, number>();
    const newlyBroken: Plan[] = [];
    const queue: [Plan, Binding | undefined][] = [[start, undefined]];
    for (const [plan, outer] of queue) {
      if (this.#edges.has(plan)) continue;
      const binding = plan.binding ?? outer;
      if (plan.binding) lazyVisits.set(binding, (lazyVisits.get(binding) ?? 0) + 1);
      // The outermost wrapper stands for what it wraps.
      if (plan.binding && !plan.home && !(outer?.wrapper && outer.id === plan.binding.id))
        append(this.fresh, unwrap(plan), { plan, shape });
      const follow = plan.later && (lazyVisits.get(binding) ?? 0) <= MAX_LAZY_VISITS;
      const edges = follow ? [...plan.needs, ...(plan.later?.() ?? [])] : plan.needs;
      this.#edges.set(plan, edges);
      for (const next of edges) {
        append(this.#dependants, next, plan);
        queue.push([next, binding]);
      }
      if (plan.fault || edges.some((next) => this.#broken.has(next))) newlyBroken.push(plan);
    }
    for (const plan of newlyBroken) {
      if (this.#broken.has(plan)) continue;
      this.#broken.add(plan);
      for (const dependant of this.#dependants.get(plan) ?? []) newlyBroken.push(dependant);
    }
    return start;
  }

  /** The faults that `start` leads to, each with its path, leaving out what `seen` has been through. */
  *faults(start: Plan, seen: Set<Plan> = new Set()): Generator<Fault> {
    const stack: Trail[] = [{ plan: start }];
    for (let trail = stack.pop(); trail; trail = stack.pop()) {
      const { plan } = trail;
      if (seen.has(plan) || !this.#broken.has(plan)) continue;
      seen.add(plan);
      let fault = ownFault(plan);
      if (fault) {
        for (let at = trail.from; at; at = at.from) if (at.plan.binding) fault = via(at.plan.binding, fault);
        yield fault;
      }
      for (const next of [...(this.#edges.get(plan) ?? [])].reverse()) stack.push({ plan: next, from: trail });
    }
  }
}
