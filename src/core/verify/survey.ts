import { append } from '../collections.js';
import { cycle, via, type Fault } from '../lookup/fault.js';
import type { Binding } from '../model/binding.js';
import type { Shape } from '../model/shape.js';
import { failingPlan, type Plan } from '../run/plan.js';

/** Plans that are made anew for each consumer could, through a deferred loop, be followed for ever. */
const MAX_LAZY_VISITS = 100;

/** Counting further would not change which attempt is the nearest miss. */
const FAULTS_WORTH_COUNTING = 8;

interface Path {
  readonly plan: Plan;
  readonly from?: Path;
}

/** The fault that starts at this plan, rather than in something that it needs. */
function ownFault({ fault, needs }: Plan): Fault | undefined {
  return needs.some((need) => need.fault) ? undefined : fault;
}

function unwrap({ binding, needs: [inner] }: Plan): Binding | undefined {
  return binding && !binding.wrapper ? binding : inner && unwrap(inner);
}

function withSteps(fault: Fault, path: Path | undefined): Fault {
  let whole = fault;
  for (let at = path; at; at = at.from) if (at.plan.binding) whole = via(at.plan.binding, whole);
  return whole;
}

function shapesOn(path: Path): Shape[] {
  const shapes = new Set<Shape>();
  for (let at: Path | undefined = path; at; at = at.from) if (at.plan.shape) shapes.add(at.plan.shape);
  return [...shapes];
}

/** A case of a `chooseBy`, which is built at once, or else the cycle by which it leads back to that choice. */
function unlessLooping(choosing: Plan, start: Plan): Plan {
  const seen = new Set<Plan>();
  // A choice behind an alias is planned anew each time, so it is known by its `choice` and shape.
  const choices = new Map<object, Shape[]>();
  const paths: Path[] = [{ plan: start }];
  for (const path of paths) {
    const { plan } = path;
    const { choice, shape } = plan as Plan & { shape: Shape };
    if (choice === choosing.choice && shape === choosing.shape) {
      return failingPlan(withSteps(cycle(shape, unwrap(start)), path));
    }
    if (!plan.lazy || seen.has(plan) || (choice && choices.get(choice)?.includes(shape))) continue;
    seen.add(plan);
    if (choice) append(choices, choice, shape);
    for (const next of [...plan.needs, ...((choice && plan.later?.()) ?? [])]) paths.push({ plan: next, from: path });
  }
  return start;
}

function laterOf(plan: Plan): readonly Plan[] {
  const later = plan.later?.() ?? [];
  return plan.choice ? later.map((next) => unlessLooping(plan, next)) : later;
}

/** Walks plans, the lazy ones too, once each, and knows which of them lead to a fault. */
export class Survey {
  readonly #edges = new Map<Plan, readonly Plan[]>();
  readonly #dependants = new Map<Plan, Plan[]>();
  /** For each broken plan, the first few of the plans at which its faults start. */
  readonly #broken = new Map<Plan, Set<Plan>>();
  /** The plans of each binding, with the scope in which each was met. */
  readonly met = new Map<Binding | undefined, { plan: Plan; shape: Shape }[]>();

  isBroken(plan: Plan): boolean {
    return this.#broken.has(plan);
  }

  countFaults(plan: Plan): number {
    return this.#broken.get(plan)?.size ?? 0;
  }

  isNeeded(plan: Plan): boolean {
    return this.#dependants.has(plan);
  }

  /** Adds to `reached` all that `start` leads to. */
  spread(start: Plan, reached: Set<Plan>): void {
    const queue = [start];
    for (const plan of queue) {
      if (reached.has(plan)) continue;
      reached.add(plan);
      for (const next of this.#edges.get(plan) ?? []) queue.push(next);
    }
  }

  add(start: Plan, shape: Shape): Plan {
    if (this.#edges.has(start)) return start;
    const lazyVisits = new Map<Binding | undefined, number>();
    const newlyBroken: [plan: Plan, source: Plan][] = [];
    const queue: [Plan, Binding | undefined][] = [[start, undefined]];
    for (const [plan, outer] of queue) {
      if (this.#edges.has(plan)) continue;
      const binding = plan.binding ?? outer;
      if (plan.binding) lazyVisits.set(binding, (lazyVisits.get(binding) ?? 0) + 1);
      // The outermost wrapper stands for what it wraps.
      const isWrapped = outer?.wrapper && outer.id === binding?.id;
      if (plan.binding && !isWrapped) append(this.met, unwrap(plan), { plan, shape });
      const follow = plan.later && (lazyVisits.get(binding) ?? 0) <= MAX_LAZY_VISITS;
      const edges = follow ? [...plan.needs, ...laterOf(plan)] : plan.needs;
      this.#edges.set(plan, edges);
      for (const next of edges) {
        append(this.#dependants, next, plan);
        queue.push([next, binding]);
        for (const source of this.#broken.get(next) ?? []) newlyBroken.push([plan, source]);
      }
      if (ownFault(plan)) newlyBroken.push([plan, plan]);
    }
    for (const [plan, source] of newlyBroken) {
      const sources = this.#broken.get(plan) ?? new Set();
      if (sources.has(source) || sources.size === FAULTS_WORTH_COUNTING) continue;
      this.#broken.set(plan, sources.add(source));
      for (const dependant of this.#dependants.get(plan) ?? []) newlyBroken.push([dependant, source]);
    }
    return start;
  }

  /** The faults that `start` leads to, each with its path and the shapes on it, leaving out what `seen` has been through. */
  *faults(start: Plan, seen: Set<Plan>): Generator<[Fault, Shape[]]> {
    const stack: Path[] = [{ plan: start }];
    for (let path = stack.pop(); path; path = stack.pop()) {
      const { plan } = path;
      if (seen.has(plan) || !this.#broken.has(plan)) continue;
      seen.add(plan);
      const fault = ownFault(plan);
      if (fault) yield [withSteps(fault, path.from), shapesOn(path)];
      for (const next of [...(this.#edges.get(plan) ?? [])].reverse()) stack.push({ plan: next, from: path });
    }
  }
}
