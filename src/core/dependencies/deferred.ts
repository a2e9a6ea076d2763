import type { Dependency } from '../ids.js';
import { PLANS_BY_ID } from '../model/shape.js';
import { checkDependency, dependency, type Kind } from '../plan/descriptor.js';
import { planDependency, planOrFail } from '../plan/planner.js';
import type { Attempt } from '../run/attempt.js';
import { noteLateBuild } from '../run/order.js';
import type { Owner } from '../run/owner.js';
import { isPending, type Box } from '../run/pending.js';
import { createPlan, lazyPlan, type Plan } from '../run/plan.js';
import { request } from '../run/request.js';
import { laterAsker, withAsyncTwin } from './later-calls.js';
import type { AnyDependency, Builder, Resolved } from './types.js';

/** A function that builds `target` on its first call and gives the same instance from then on. */
export function once(lazy: Plan, target: () => Plan, owner: Owner, holder: Attempt): Builder<[], unknown> {
  let ready: Box | undefined;
  let loading: Plan | undefined;
  return withAsyncTwin(owner, (mode) => {
    // A disposer may still use what was built for it.
    if (ready && !owner.fullyDisposed) return ready[0];
    if (loading) return request(loading, owner, mode);
    const plan = target();
    noteLateBuild(lazy, plan, owner);
    const result = request(plan, owner, mode, undefined, holder);
    if (isPending(result)) {
      loading = createPlan(() => result, [plan]);
      const settle = (box?: Box): void => void ([ready, loading] = [box, undefined]);
      result.promise.then(settle, () => settle());
    } else {
      ready = [result];
    }
    return result;
  });
}

const deferredKind: Kind = {
  plan(asker, inner) {
    const later = laterAsker(asker);
    let known: [plans: object, target: Plan] | undefined;
    const target = (): Plan => {
      const plans = later.shape.table(PLANS_BY_ID);
      if (known?.[0] !== plans) known = [plans, planOrFail(() => planDependency(later, inner))];
      return known[1];
    };
    const plan: Plan = lazyPlan((owner, holder) => once(plan, target, owner, holder), target);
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
