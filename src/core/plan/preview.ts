import { NONE } from '../collections.js';
import { isId, StrategyId, type AnyId } from '../ids.js';
import type { Asker, Entry } from '../model/binding.js';
import { FRAME, PLANS_BY_ID, type Shape } from '../model/shape.js';
import { ignore } from '../run/pending.js';
import { createPlan, failingPlan, type Plan, type Preview } from '../run/plan.js';
import { planEntry, planFresh, planOrFail } from './planner.js';
import type { Cases } from './strategy.js';

// Plans the calls that a factory, a chooser or the like may get, for verify and the tools. No request runs these plans.

/** A strategy's cases in one shape: one plan that needs all those that are the same for any consumer, and the rest. */
type Split = [common: Plan, byConsumer: Entry[]];

/** By a shape's table, so that they go with its plans. The list has a place for each kind of asker. */
const splits = new WeakMap<object, Map<AnyId, Split[]>>();

const groups = new WeakSet<Plan>();

/** Whether `plan` only holds a strategy's cases together, for all their consumers. */
export function isGroup(plan: Plan): boolean {
  return groups.has(plan);
}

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

function planCase(asker: Asker, entry: Entry, fresh?: boolean): Plan {
  return planOrFail(() => planEntry(asker, entry, undefined, fresh));
}

function split(asker: Asker, cases: Cases, fresh?: boolean): Split {
  const common: Plan[] = [];
  const byConsumer: Entry[] = [];
  for (const entry of cases.inMatchingOrder(asker.shape)) {
    const plan = planCase(asker, entry, fresh);
    if (suitsAll(asker.shape, plan, planCase(asker, entry, fresh))) common.push(plan);
    else byConsumer.push(entry);
  }
  const group = createPlan(ignore, common);
  groups.add(group);
  return [group, byConsumer];
}

function planCases(asker: Asker, id: AnyId, fresh?: boolean): Plan[] {
  const { shape, captive } = asker;
  const table = shape.table(PLANS_BY_ID);
  const byStrategy = splits.get(table) ?? new Map<AnyId, Split[]>();
  const byKind = byStrategy.get(id) ?? [];
  splits.set(table, byStrategy.set(id, byKind));
  const [common, byConsumer] = (byKind[(captive ? 2 : 0) + (fresh ? 1 : 0)] ??= split(asker, id as Cases, fresh));
  // With no case at all, any choice would fail.
  if (!common.needs.length && !byConsumer.length) return [failingPlan((id as Cases).noMatch(shape, 'anything'))];
  return [common, ...byConsumer.map((entry) => planCase(asker, entry, fresh))];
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
    return id instanceof StrategyId ? planCases(inFrame, id, true) : [planFresh(inFrame, id)];
  },
};

/** What `plan` can build later on request. */
export function laterOf(plan: Plan): readonly Plan[] {
  return plan.later?.(preview) ?? NONE;
}
