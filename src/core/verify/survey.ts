import { append, NONE } from '../collections.js';
import type { Fault } from '../lookup/fault.js';
import type { Binding } from '../model/binding.js';
import type { Shape } from '../model/shape.js';
import type { Plan } from '../run/plan.js';
import { checkedLaterOf } from './choice-loops.js';
import { unwrap, withSteps, type Path } from './paths.js';

/** Plans that are made anew for each consumer could, through a deferred loop, be followed for ever. */
const MAX_LAZY_VISITS = 100;

/** Counting further would not change which attempt is the nearest miss. */
const FAULTS_WORTH_COUNTING = 8;

/** All that is known of one plan, in one object: there may be tens of thousands. */
interface Visit {
  readonly plan: Plan;
  /** The scope in which it was met. */
  readonly shape: Shape;
  /** The nearest binding on the way to it. */
  readonly outer: Binding | undefined;
  edges: readonly Visit[];
  dependants: Visit[] | undefined;
  /** The first few of the plans at which its faults start. A list may be shared, and so never changes. */
  sources: readonly Plan[];
  isReported: boolean;
}

/** The fault that starts at this plan, rather than in something that it needs. */
function ownFault({ fault, needs }: Plan): Fault | undefined {
  return fault && !needs.some((need) => need.fault) ? fault : undefined;
}

/** Adds `sources` to those of `visit`. Gives whether any was new. */
function addSources(visit: Visit, sources: readonly Plan[]): boolean {
  const before = visit.sources;
  if (!sources.length || sources === before || before.length === FAULTS_WORTH_COUNTING) return false;
  visit.sources = before.length ? [...new Set([...before, ...sources])].slice(0, FAULTS_WORTH_COUNTING) : sources;
  return visit.sources.length > before.length;
}

/** Walks plans, the lazy ones too, once each, and knows which of them lead to a fault. */
export class Survey {
  readonly #visits = new Map<Plan, Visit>();
  readonly #byBinding = new Map<Binding | undefined, Visit[]>();
  /** The work list of `add`, which is called for each binding. */
  readonly #queue: Visit[] = [];

  countFaults(plan: Plan): number {
    return this.#visits.get(plan)?.sources.length ?? 0;
  }

  /** The plans of `binding`, each with the scope in which it was met. */
  visitsOf(binding: Binding): readonly Pick<Visit, 'plan' | 'shape'>[] {
    return this.#byBinding.get(binding) ?? NONE;
  }

  /** Adds to `reached` all that `start` leads to. */
  spread(start: Plan, reached: Set<Plan>): void {
    const queue = [start];
    for (const plan of queue) {
      if (reached.has(plan)) continue;
      reached.add(plan);
      for (const next of this.#visits.get(plan)?.edges ?? NONE) queue.push(next.plan);
    }
  }

  add(start: Plan, shape: Shape): void {
    const queue = this.#queue;
    let lazyVisits: Map<Binding | undefined, number> | undefined;
    this.#meet(start, shape, undefined);
    for (const visit of queue) {
      const { plan } = visit;
      const binding = plan.binding ?? visit.outer;
      if (plan.binding && plan.lazy) (lazyVisits ??= new Map()).set(binding, (lazyVisits.get(binding) ?? 0) + 1);
      const follow = plan.later && (lazyVisits?.get(binding) ?? 0) <= MAX_LAZY_VISITS;
      const needs = follow ? [...plan.needs, ...checkedLaterOf(plan)] : plan.needs;
      visit.edges = needs.map((need) => this.#meet(need, shape, binding));
      // A list that grows from empty takes room for 17, and most plans have one dependant.
      for (const next of visit.edges) {
        if (next.dependants) next.dependants.push(visit);
        else next.dependants = [visit];
      }
    }
    // Faults flow up the edges, so the deepest go first. One that has changed passes its faults on again.
    for (const visit of queue) for (const next of visit.edges) addSources(visit, next.sources);
    for (let visit = queue.pop(); visit; visit = queue.pop()) {
      for (const dependant of visit.dependants ?? NONE) if (addSources(dependant, visit.sources)) queue.push(dependant);
    }
  }

  #meet(plan: Plan, shape: Shape, outer: Binding | undefined): Visit {
    const known = this.#visits.get(plan);
    if (known) return known;
    const sources = ownFault(plan) ? [plan] : NONE;
    const visit: Visit = { plan, shape, outer, edges: NONE, dependants: undefined, sources, isReported: false };
    // The outermost wrapper stands for what it wraps.
    if (plan.binding && !(outer?.wrapper && outer.id === plan.binding.id)) append(this.#byBinding, unwrap(plan), visit);
    this.#visits.set(plan, visit);
    this.#queue.push(visit);
    return visit;
  }

  /** Gives `report` each fault that `starts` lead to, once, with the way to it. */
  report(starts: readonly Plan[], report: (fault: Fault, path: Path) => void): void {
    const visits = starts.map((plan) => this.#visits.get(plan) as Visit);
    // Starting from what nothing else needs gives each fault its whole path.
    const ordered = [...visits.filter(({ dependants }) => !dependants), ...visits];
    const stack: (Path & { readonly visit: Visit })[] = [];
    for (const start of ordered) {
      if (!start.isReported) stack.push({ plan: start.plan, visit: start, from: undefined });
      for (let path = stack.pop(); path; path = stack.pop()) {
        const { plan, visit } = path;
        if (visit.isReported) continue;
        visit.isReported = true;
        const fault = ownFault(plan);
        if (fault) report(withSteps(fault, path.from), path);
        const broken = visit.edges.filter(({ sources }) => sources.length);
        for (const next of broken.reverse()) stack.push({ plan: next.plan, visit: next, from: path });
      }
    }
  }
}
