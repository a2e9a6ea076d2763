import { isId, StrategyId, type AnyId } from '../ids.js';
import type { Asker, Entry } from '../model/binding.js';
import { CASES, FRAME, type Shape } from '../model/shape.js';
import { ignore } from '../run/pending.js';
import { createPlan, failingPlan, type Plan, type Preview } from '../run/plan.js';
import { planEntry, planFresh, planOrFail } from './planner.js';
import type { Cases } from './strategy.js';

// Plans the calls that a factory, a chooser or the like may get, for verify and the tools. No request runs these plans.

/** Given two plans of one binding, whether another consumer would get the same. A plan that is kept suits them all. */
function suitsAll(shape: Shape, plan: Plan, again: Plan): boolean {
  const { binding } = plan;
  if (plan === again || binding?.lifetime === 'value') return true;
  if (binding?.lifetime !== 'alias' || binding.wrapper) return false;
  const [target] = binding.deps;
  return (
    isId(target) &&
    shape.lineage().every((level) => level.own(target).every((entry) => !entry.binding.fit)) &&
    suitsAll(shape, plan.needs[0] as Plan, again.needs[0] as Plan)
  );
}

/** One plan that needs all the cases of a strategy. Its consumers share that, unless a case depends on who asks. */
function planCases(asker: Asker, id: AnyId, fresh?: boolean): Plan {
  const { shape, captive } = asker;
  const byStrategy = shape.table<AnyId, Plan[]>(CASES);
  const byKind = byStrategy.get(id) ?? [];
  const kind = (captive ? 2 : 0) + (fresh ? 1 : 0);
  if (byKind[kind]) return byKind[kind];

  const entries = (id as Cases).inMatchingOrder(shape);
  // With no case at all, any choice would fail.
  if (!entries.length) return failingPlan((id as Cases).noMatch(shape, 'anything'));
  const planCase = (entry: Entry): Plan => planOrFail(() => planEntry(asker, entry, undefined, fresh));
  const group = createPlan(ignore, entries.map(planCase));
  if (entries.every((entry, index) => suitsAll(shape, group.needs[index] as Plan, planCase(entry))))
    byKind[kind] = group;
  byStrategy.set(id, byKind);
  return group;
}

/** A factory that makes its own kind nests frames without end. Those below the first add nothing to check. */
function frameToCheck(shape: Shape, ids: readonly AnyId[]): Shape {
  const frames = shape.lineage().filter(({ kind }) => kind === FRAME);
  const isCovered = frames.length > 0 && ids.every((id) => frames.some(({ valueIds }) => valueIds.includes(id)));
  return isCovered ? shape : shape.frame(ids);
}

const preview: Preview = {
  cases: planCases,
  call(asker, id, argumentIds) {
    const inFrame = { ...asker, shape: frameToCheck(asker.shape, argumentIds) };
    return id instanceof StrategyId ? planCases(inFrame, id, true) : planFresh(inFrame, id);
  },
};

/** What `plan` can build later on request. */
export function laterOf(plan: Plan): Plan[] {
  const later = plan.later?.(preview);
  return later ? [later] : [];
}
