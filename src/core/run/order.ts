import { postOrder } from '../collections.js';
import type { Cell } from './cell.js';
import type { Owner } from './owner.js';
import type { Plan } from './plan.js';

/**
 * Notes that `lazy` built `target` after its holder was built. Build order is then no longer dependency
 * order, so the owner sorts its instances by the graph before it mounts or disposes them.
 */
export function noteLateBuild(lazy: Plan, target: Plan, owner: Owner): void {
  (lazy.builtLater ??= new Map()).set(target.binding ?? target.needs[0]?.binding, target);
  owner.sort = dependenciesFirst;
}

function dependenciesFirst(cells: Cell[]): Cell[] {
  const plans = cells.map(({ plan }) => plan);
  // A change to the container renews every plan, but an instance keeps the one that it was built by.
  const original = new Map(plans.map((plan) => [plan.binding, plan]));
  const asBuilt = (plan: Plan): Plan => {
    const known = original.get(plan.binding);
    return plan.home && known?.home === plan.home ? known : plan;
  };
  const preferred = postOrder(plans, ({ needs, builtLater }) =>
    [...needs, ...(builtLater?.values() ?? [])].map(asBuilt),
  );
  // In a loop the deferred edge has to give way, never a constructor's.
  const rank = new Map(postOrder(preferred, ({ needs }) => needs.map(asBuilt)).map((plan, index) => [plan, index]));
  return [...cells].sort((a, b) => (rank.get(a.plan) ?? 0) - (rank.get(b.plan) ?? 0));
}
