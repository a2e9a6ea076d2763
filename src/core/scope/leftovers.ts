import { append } from '../collections.js';
import { Attempt, WAIT } from '../run/attempt.js';
import type { Owner } from '../run/owner.js';
import type { Plan } from '../run/plan.js';

/*
 * A `scope.get` during a build may come from the service itself, or from a pool or a lazy getter that it has called,
 * which keeps the result. So a failure cannot dispose that at once. A retry tells the two apart: what has kept its
 * result does not ask again.
 */

/** For each binding that one build asked for, an attempt for each call, which has that call's parts. */
type Calls = Map<unknown, Attempt[]>;

/** The transients that failed builds have got from one scope's `get` and `getAsync`. */
export class Leftovers {
  readonly #running = new WeakMap<Attempt, Calls>();
  readonly #failed = new WeakMap<Owner, WeakMap<object, Calls>>();
  readonly #owner: Owner;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  /** The attempt that takes the parts of a request for `plan`, which is made while `building` is on the stack. */
  holderFor(plan: Plan, building: Attempt): Attempt {
    const holder = new Attempt(WAIT, 0);
    this.#add(building.keeper, plan.binding, holder);
    return holder;
  }

  #add(keeper: Attempt, asked: unknown, holder: Attempt): void {
    append(this.#running.get(keeper) ?? this.#watch(keeper), asked, holder);
  }

  #watch(keeper: Attempt): Calls {
    const calls: Calls = new Map();
    this.#running.set(keeper, calls);
    const { plan = keeper.asked as Plan, owner = this.#owner } = keeper.cell ?? {};
    (keeper.onEnd ??= []).push((succeeded) => {
      this.#running.delete(keeper);
      this.#settle(calls, owner, subjectOf(plan), succeeded, keeper.undoer);
    });
    return calls;
  }

  /** `heir` is the build that this one was a part of, which may yet fail. */
  #settle(calls: Calls, owner: Owner, subject: object, succeeded: boolean, heir?: Attempt): void {
    const bySubject = this.#failed.get(owner) ?? new WeakMap<object, Calls>();
    const left: Calls = bySubject.get(subject) ?? new Map();
    // Dependants go first, and were asked for last.
    for (const [asked, holders] of [...calls].reverse()) {
      const earlier = left.get(asked) ?? [];
      left.delete(asked);
      // With fewer calls than before, one of the earlier results has been kept, and nothing says which.
      for (const holder of earlier.reverse()) holder.end(holders.length < earlier.length);
      if (!succeeded) left.set(asked, holders);
      else if (heir) for (const holder of holders) this.#add(heir, asked, holder);
      else for (const holder of holders) holder.end(true);
    }
    if (left.size) this.#failed.set(owner, bySubject.set(subject, left));
  }
}

/** What stays the same when a request is repeated. One for several things is planned anew each time. */
function subjectOf(plan: Plan): object {
  return plan.binding ?? (plan.needs[0] ? subjectOf(plan.needs[0]) : plan);
}
