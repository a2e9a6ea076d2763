import type { GetPlanOptions, PlanResult } from '@inversifyjs/core';
import type { Asker, Entry } from '../core/model/binding.js';
import type { Shape } from '../core/model/shape.js';
import { acceptsOutsider } from './constraints.js';
import type { Level } from './level.js';
import type { BindingRecord } from './records.js';

function recordsOf(entries: readonly Entry[]): BindingRecord[] {
  return entries.map(({ binding }) => binding.foreign as BindingRecord);
}

/** Makes a request from outside select `record` only if it is `chosen`, until the returned function is called. */
function steer(record: BindingRecord, chosen: BindingRecord): () => unknown {
  const { isSatisfiedBy } = record;
  const steered: typeof isSatisfiedBy = (request) =>
    request.getAncestor() ? isSatisfiedBy(request) : record === chosen;
  Object.assign(record, { isSatisfiedBy: steered });
  return () => Object.assign(record, { isSatisfiedBy });
}

/** The records that were planned together with the others of their id. Planning those one by one would be quadratic. */
const plannedTogether = new WeakSet<object>();

/** Thrown to stop an inspection, whose cost can double with each layer of the graph, once its plan is made. */
const PLANNED = Symbol();

/**
 * Has the container of `shape` plan the binding that `asker` plans, which is how plugins learn of it. Gives the plan, if
 * it is one for that binding alone. There may be none: it may take a scope's bindings, or one of our own rules.
 */
export function announce(shape: Shape, asker: Asker): PlanResult | undefined {
  const { container, tables, entries, hierarchy } = shape.foreign as Level;
  const { planning, qualifier, parent } = asker;
  const id = planning?.id as string;
  const chosen = planning?.foreign as BindingRecord;
  if (plannedTogether.has(chosen) && !asker.contextual) return undefined;
  const records = recordsOf(hierarchy(id).flat());
  if (!records.includes(chosen)) return undefined;
  // What it needs depends on who asks, so only its consumer's plan has it right.
  if (asker.contextual) announce(shape, parent as Asker);

  const plans = tables.planResultCacheService;
  const [tag] = Array.from(qualifier?.tags ?? [], ([key, value]) => ({ key, value }));
  const chained = !recordsOf(entries(id)).includes(chosen);
  function plan(isMultiple: boolean): PlanResult | undefined {
    const options = { serviceIdentifier: id, name: qualifier?.name, tag, isMultiple, chained, autobind: false };
    const planned = (): PlanResult | undefined => plans.get(options as unknown as GetPlanOptions);
    // inversify reads the options again once it has the plan, and would go on to describe every path through the graph.
    const readUntilPlanned = (_: object, key: keyof typeof options): unknown => {
      if (key === 'name' && planned()) throw PLANNED;
      return options[key];
    };
    try {
      container.inspectCurrentPlan(id, new Proxy(options, { get: readUntilPlanned }) as never);
    } catch (thrown) {
      // The parts of a failed plan would stay, and never be shown to a plugin.
      if (thrown !== PLANNED) plans.clearCache();
    }
    return planned();
  }

  const found = recordsOf(entries(id)).filter((record) => acceptsOutsider(record, qualifier));
  if (found.length === 1 && found[0] === chosen) return plan(false);
  if (found.includes(chosen) && plan(true)) {
    for (const record of found) plannedTogether.add(record);
    return undefined;
  }
  // A plan that we steer must neither come from the cache nor stay in it.
  plans.clearCache();
  const restorers = records.map((record) => steer(record, chosen));
  const steered = plan(chained);
  for (const restore of restorers) restore();
  plans.clearCache();
  return steered;
}
