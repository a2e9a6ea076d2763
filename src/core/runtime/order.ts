import type { Plan } from '../graph/plan.js';
import type { Cell } from './cell.js';
import type { Owner } from './owner.js';

/** The plans that each lazy plan has gone on to build, by binding: some are planned anew on every call. */
const builtLater = new WeakMap<Plan, Map<unknown, Plan>>();

/**
 * Notes that `lazy` built `target` after its holder was built. Build order is then no longer dependency
 * order, so the owners sort their instances by the graph before they mount or dispose them.
 */
export function noteLateBuild(lazy: Plan, target: Plan, asker: Owner): void {
  builtLater.set(lazy, (builtLater.get(lazy) ?? new Map()).set(target.binding ?? target.needs[0]?.binding, target));
  (asker.extras ??= {}).sort = dependenciesFirst;
}

/** Everything that `starts` lead to, each plan after those that it leads to, as far as loops allow. */
function postOrder(starts: Iterable<Plan>, next: (plan: Plan) => Iterable<Plan>): Plan[] {
  const order: Plan[] = [];
  const seen = new Set<Plan>();
  // A chain of deferred services has no depth limit, so this does not recurse.
  const stack: [Plan | undefined, Iterator<Plan>][] = [[undefined, starts[Symbol.iterator]()]];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top[1].next();
    if (step.done) {
      stack.pop();
      if (top[0]) order.push(top[0]);
    } else if (!seen.has(step.value)) {
      seen.add(step.value);
      stack.push([step.value, next(step.value)[Symbol.iterator]()]);
    }
  }
  return order;
}

function dependenciesFirst(cells: Cell[]): Cell[] {
  const plans = cells.map(({ plan }) => plan);
  // A change to the container renews every plan, but an instance keeps the one that it was built by.
  const original = new Map(plans.map((plan) => [plan.binding, plan]));
  const asBuilt = (plan: Plan): Plan => {
    const known = original.get(plan.binding);
    return plan.home && known?.home === plan.home ? known : plan;
  };
  const preferred = postOrder(plans, (plan) => [...plan.needs, ...(builtLater.get(plan)?.values() ?? [])].map(asBuilt));
  // In a loop the deferred edge has to give way, never a constructor's.
  const rank = new Map(postOrder(preferred, ({ needs }) => needs.map(asBuilt)).map((plan, index) => [plan, index]));
  return [...cells].sort((a, b) => (rank.get(a.plan) ?? 0) - (rank.get(b.plan) ?? 0));
}
