import { Attempt, WAIT } from '../core/run/attempt.js';
import type { Owner } from '../core/run/owner.js';
import { createPlan, type Plan } from '../core/run/plan.js';

/** One request-scoped instance, or its load. */
interface Shared {
  /** The attempt that keeps it and what was built for it. */
  readonly own: Attempt;
  readonly value: unknown;
  readonly used: Attempt['used'];
  /** How many of its consumers have not failed. */
  consumers: number;
}

/** The instances of each running request, by owner and binding. */
const running = new WeakMap<Attempt, Map<Owner, Map<unknown, Shared>>>();

function instancesOf(request: Attempt, owner: Owner): Map<unknown, Shared> {
  let byOwner = running.get(request);
  if (!byOwner) {
    running.set(request, (byOwner = new Map()));
    // A factory can keep the request for longer than the instances may live.
    (request.onSettled ??= []).push(() => running.delete(request));
  }
  const instances = byOwner.get(owner) ?? new Map<unknown, Shared>();
  byOwner.set(owner, instances);
  return instances;
}

/**
 * Builds `plan` once in a request for each owner: with one for all, a singleton could keep an instance that goes with
 * the scope that asked. A failed build takes the instance along only if every other that uses it has failed too.
 */
export function sharedInRequest(plan: Plan): Plan {
  return createPlan(
    (owner, attempt) => {
      const { request, keeper } = attempt;
      const instances = instancesOf(request, owner);
      let shared = instances.get(plan.binding);
      if (!shared) {
        // A singleton may come to share it, and that waits for a load even if this consumer cannot.
        const own = Object.assign(new Attempt(attempt.mode || WAIT, attempt.depth), { request });
        try {
          instances.set(plan.binding, (shared = { own, value: plan.get(owner, own), used: own.used, consumers: 0 }));
        } catch (fault) {
          own.settle(false);
          throw fault;
        }
      }

      const { own, value, used } = shared;
      shared.consumers++;
      (keeper.onSettled ??= []).push((succeeded) => {
        if (own.isRunning && (succeeded || !--shared.consumers)) own.settle(succeeded);
      });
      for (const cell of used ?? []) attempt.use(cell);
      return value;
    },
    [plan],
  );
}
