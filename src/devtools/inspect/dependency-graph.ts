import {
  laterOf,
  nameOf,
  planEntry,
  askerIn,
  planOrFail,
  stepsOf,
  type Binding,
  type Entry,
  type Fault,
  type Plan,
  type Shape,
} from '../../core/internal.js';
import { levelOf } from './bindings.js';
import { keyOf } from './keys.js';

/** Plans that are made anew for each consumer could, through a deferred loop, be followed for ever. */
const MAX_VISITS = 8;

/** A binding as one level lists it, or else a dependency that cannot be met. */
export interface Vertex {
  readonly index: number;
  readonly name: string;
  readonly level: Shape;
  readonly binding?: Binding;
  /** The scope that owns its instance, where it was first met. A transient's is its consumer's. */
  readonly home: Shape;
  readonly code?: string;
}

export interface Edge {
  readonly from: Vertex;
  readonly to: Vertex;
  /** Built on a later call, not before the service itself. */
  readonly lazy: boolean;
}

/** The nearest plans that are services or faults. Those between only collect, choose or postpone them. */
function* steps(plan: Plan, lazy: boolean): Generator<[Plan, boolean]> {
  if (plan.binding || (plan.fault && !plan.needs.length)) yield [plan, lazy];
  else yield* stepsBelow(plan, lazy);
}

function* stepsBelow(plan: Plan, lazy: boolean): Generator<[Plan, boolean]> {
  for (const need of plan.needs) yield* steps(need, lazy);
  for (const later of laterOf(plan)) yield* steps(later, true);
}

/** Folds the plans that resolution runs into a graph of bindings, nearest first, up to `limit` of them. */
export class DependencyGraph {
  /** The vertices that have dependencies which the limit left out. */
  readonly cut = new Set<Vertex>();
  readonly #limit: number;
  readonly #vertices = new Map<string, Vertex>();
  readonly #walked = new Set<Plan>();
  /** What each vertex needs, and whether lazily, in each of its plans. */
  readonly #needs = new Map<Vertex, Map<Vertex, boolean>[]>();

  constructor(limit = Infinity) {
    this.#limit = limit;
  }

  /**
   * Adds an entry and all that it leads to, as a request in `asker` would plan it, and returns the reason that
   * the request would fail. Planning builds nothing.
   */
  add(entry: Entry, asker: Shape, fresh?: boolean): Fault | undefined {
    const { given } = entry.binding;
    const site = askerIn(given && !fresh ? asker.frame(given) : asker);
    const start = planOrFail(() => planEntry(site, entry, undefined, fresh));
    const queue: [Plan, Vertex, Shape][] = [];
    const visit = (plan: Plan, from: Shape): Vertex | undefined => {
      // An alias has its target's home, but is looked up from where it was asked for.
      const shape = (plan.binding?.lifetime === 'alias' ? undefined : plan.home) ?? from;
      const vertex = plan.binding ? this.#service(plan.binding, shape) : this.#fault(plan.fault as Fault);
      if (vertex && plan.binding) queue.push([plan, vertex, shape]);
      return vertex;
    };
    for (const [plan] of steps(start, false)) if (plan.binding) visit(plan, site.shape);
    // A binding that has no plan here, such as one for a named scope further down, is still drawn.
    this.#service(entry.binding, entry.shape);

    const visits = new Map<Vertex, number>();
    for (const [plan, vertex, shape] of queue) {
      const count = visits.get(vertex) ?? 0;
      if (this.#walked.has(plan) || count === MAX_VISITS) continue;
      this.#walked.add(plan);
      visits.set(vertex, count + 1);
      const needs = new Map<Vertex, boolean>();
      for (const [next, lazy] of stepsBelow(plan, false)) {
        const target = visit(next, shape);
        if (target) needs.set(target, lazy && (needs.get(target) ?? true));
        else this.cut.add(vertex);
      }
      this.#needs.set(vertex, [...(this.#needs.get(vertex) ?? []), needs]);
    }
    return start.fault;
  }

  #vertex(key: string, vertex: Omit<Vertex, 'index'>): Vertex | undefined {
    const { size } = this.#vertices;
    if (!this.#vertices.has(key) && size < this.#limit) this.#vertices.set(key, { ...vertex, index: size });
    return this.#vertices.get(key);
  }

  #service(binding: Binding, home: Shape): Vertex | undefined {
    const level = levelOf(binding, home) ?? home;
    return this.#vertex(`${keyOf(binding)} ${keyOf(level)}`, { name: nameOf(binding.id), level, binding, home });
  }

  #fault(fault: Fault): Vertex | undefined {
    const { code, shape } = fault.origin;
    const [step] = stepsOf(fault);
    if (code === 'CYCLE' && step) return this.#service(step as Binding, shape);
    const name = step ? nameOf(step.id) : 'A dependency';
    return this.#vertex(`${code} ${name}`, { name, level: shape, home: shape, code });
  }

  /** A fault is left out if the service that has it can be planned without it, as by a factory with arguments. */
  drawing(): { vertices: Vertex[]; edges: Edge[] } {
    const edges = [...this.#needs].flatMap(([from, plans]) =>
      [...new Map(plans.flatMap((needs) => [...needs]))]
        .filter(([to]) => to.binding ?? plans.every((needs) => needs.has(to)))
        .map(([to, lazy]) => ({ from, to, lazy })),
    );
    const needed = new Set(edges.map(({ to }) => to));
    return { vertices: [...this.#vertices.values()].filter((vertex) => vertex.binding ?? needed.has(vertex)), edges };
  }
}
