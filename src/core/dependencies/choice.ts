import type { Dependency, Rule, Strategy } from '../ids.js';
import { Fault } from '../lookup/fault.js';
import type { Asker, Entry } from '../model/binding.js';
import { dependency, type Kind } from '../plan/descriptor.js';
import { planEntry, planOrFail } from '../plan/planner.js';
import { casesOf, type Cases } from '../plan/strategy.js';
import { noteLateBuild } from '../run/order.js';
import { lazyPlan, type Plan } from '../run/plan.js';
import { request } from '../run/request.js';
import { once } from './deferred.js';
import { laterAsker, withAsyncTwin } from './later-calls.js';
import type { Builder } from './types.js';

/** One implementation of a strategy, not yet built. */
export interface Candidate<T, Criteria, Meta> {
  /** Its rule; `undefined` for `otherwise`. */
  readonly when: Rule<Criteria> | undefined;
  readonly meta: Meta;
  /** Builds it on the first call. */
  readonly get: Builder<[], T>;
}

function everyCase(asker: Asker, cases: Cases): readonly Entry[] {
  return cases.inMatchingOrder(asker.shape);
}

const chooseKind: Kind<Cases> = {
  plan: (asker, cases, criteria) => cases.plan(asker, criteria, asker.fresh),
  leadsTo(asker, cases, criteria) {
    const winner = cases.choose(asker.shape, criteria);
    return winner instanceof Fault ? [] : [winner];
  },
};

/** Gives the implementation of a strategy that matches fixed criteria. */
export function choose<T, Criteria>(id: Strategy<T, Criteria>, criteria: NoInfer<Criteria>): Dependency<T> {
  return dependency(chooseKind, casesOf(id, 'choose()'), criteria);
}

const chooserKind: Kind<Cases> = {
  plan(asker, cases) {
    const later = laterAsker(asker);
    const plan: Plan = lazyPlan(
      (owner, holder) =>
        withAsyncTwin(owner, (mode, [criteria]) => {
          const winner = cases.plan(later, criteria);
          if (asker.consumer) noteLateBuild(plan, winner, owner);
          return request(winner, owner, mode, undefined, holder);
        }),
      (preview) => preview.cases(later, cases),
    );
    return plan;
  },
  leadsTo: everyCase,
};

/** Gives a function from criteria to the implementation of a strategy that matches them. */
export function chooser<T, Criteria>(id: Strategy<T, Criteria>): Dependency<Builder<[criteria: Criteria], T>> {
  return dependency(chooserKind, casesOf(id, 'chooser()'));
}

const candidatesKind: Kind<Cases> = {
  plan(asker, cases) {
    const later = laterAsker(asker);
    const planCase = (entry: Entry): Plan => planOrFail(() => planEntry(later, entry));
    const plan: Plan = lazyPlan(
      (owner, holder) =>
        everyCase(later, cases).map((entry) => ({
          when: entry.binding.rule?.when,
          meta: entry.binding.meta,
          get: once(plan, () => planCase(entry), owner, holder),
        })),
      (preview) => (everyCase(later, cases).length ? preview.cases(later, cases) : undefined),
    );
    return plan;
  },
  leadsTo: everyCase,
};

/** Gives every implementation of a strategy with its rule and `meta`, in matching order. Builds nothing until `get`. */
export function candidates<T, Criteria, Meta>(
  id: Strategy<T, Criteria, Meta>,
): Dependency<Candidate<T, Criteria, Meta>[]> {
  return dependency(candidatesKind, casesOf(id, 'candidates()'));
}
