import {
  checkDependency,
  laterSite,
  lazyPlan,
  planDependency,
  startPlanning,
  createPlan,
  type Plan,
} from '../graph/plan.js';
import type { Dependency } from '../ids.js';
import { noteLateBuild } from '../runtime/order.js';
import type { Owner } from '../runtime/owner.js';
import { isPending, type Box } from '../runtime/pending.js';
import { request } from '../runtime/request.js';
import { builder } from './builder.js';
import { dependency, type Kind } from './descriptor.js';
import type { AnyDependency, Builder, Resolved } from './types.js';

/** A function that builds `target` on its first call and gives the same instance from then on. */
export function once(lazy: Plan, target: () => Plan, owner: Owner): Builder<[], unknown> {
  let ready: Box | undefined;
  let loading: Plan | undefined;
  return builder(owner, (mode) => {
    // A disposer may still use what was built for it.
    if (ready && !owner.gone) return ready[0];
    if (loading) return request(loading, owner, mode);
    const plan = target();
    noteLateBuild(lazy, plan, owner);
    const result = request(plan, owner, mode);
    if (isPending(result)) {
      loading = createPlan(() => result, [plan]);
      const finish = (box?: Box): void => void ([ready, loading] = [box, undefined]);
      result.promise.then(finish, () => finish());
    } else {
      ready = [result];
    }
    return result;
  });
}

const deferredKind: Kind = {
  plan(site, inner) {
    const later = laterSite(site);
    let known: [plans: object, target: Plan] | undefined;
    const target = (): Plan => {
      const { plans } = later.shape;
      if (known?.[0] !== plans) known = [plans, startPlanning(() => planDependency(later, inner))];
      return known[1];
    };
    const plan: Plan = lazyPlan(
      (owner) => once(plan, target, owner),
      () => [target()],
    );
    return plan;
  },
};

/**
 * Gives a function that builds the service on its first call. It may close a cycle, as long as it is
 * not called from the constructor.
 */
export function deferred<const D extends AnyDependency>(id: D): Dependency<Builder<[], Resolved<D>>> {
  checkDependency(id, 'deferred()');
  return dependency(deferredKind, id);
}
