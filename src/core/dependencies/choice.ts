import { reach } from '../graph/arguments.js';
import type { Entry } from '../graph/binding.js';
import { planEntry } from '../graph/plan-binding.js';
import {
  checkDependency,
  laterSite,
  lazyPlan,
  planDependency,
  startPlanning,
  type Plan,
  type Site,
} from '../graph/plan.js';
import type { Dependency, Id } from '../ids.js';
import { noteLateBuild } from '../runtime/order.js';
import { SYNC } from '../runtime/construct.js';
import { after, isPending } from '../runtime/pending.js';
import { request } from '../runtime/request.js';
import { casesOf, type Cases, type Rule, type Strategy } from '../strategy.js';
import { builder } from './builder.js';
import { once } from './deferred.js';
import { dependency, type Kind } from './descriptor.js';
import type { Builder } from './types.js';

/** One implementation of a strategy, not yet built. */
export interface Candidate<T, Criteria, Meta> {
  /** Its rule; `undefined` for `otherwise`. */
  readonly when: Rule<Criteria> | undefined;
  readonly meta: Meta;
  /** Builds it on the first call. */
  readonly get: Builder<[], T>;
}

function everyCase(site: Site, cases: Cases): readonly Entry[] {
  return cases.inMatchingOrder(site.shape);
}

function planCase(site: Site, entry: Entry, fresh?: boolean): Plan {
  return startPlanning(() => planEntry(site, entry, undefined, fresh));
}

function planEveryCase(site: Site, cases: Cases, fresh?: boolean): () => Plan[] {
  return () => everyCase(site, cases).map((entry) => planCase(site, entry, fresh));
}

const chooseKind: Kind<Cases> = {
  plan: (site, cases, criteria) => cases.plan(site, criteria, site.fresh),
  reach(site, cases, criteria) {
    const winner = cases.choose(site.shape, criteria);
    return 'binding' in winner ? [winner] : [];
  },
};

/** Gives the implementation of a strategy that matches fixed criteria. */
export function choose<T, Criteria>(id: Strategy<T, Criteria>, criteria: NoInfer<Criteria>): Dependency<T> {
  return dependency(chooseKind, casesOf(id, 'choose()'), criteria);
}

/** The lazy plans that build one of their `later` at once, and so cannot close a cycle. */
export const eager = new WeakSet<Plan>();

const chooseByKind: Kind<readonly [Cases, unknown]> = {
  plan(site, [cases, source]) {
    const later = laterSite(site);
    const criteria = planDependency(site, source);
    const plan: Plan = lazyPlan(
      (owner, mode) => {
        const result = criteria.get(owner, mode);
        const resolve = ([value]: unknown[]): unknown => {
          const winner = cases.plan(later, value, site.fresh);
          noteLateBuild(plan, winner, owner);
          // Once the criteria have had to be awaited, the request that led here is over.
          if (isPending(result)) return mode === SYNC ? result : request(winner, owner, mode);
          if (winner.fault) throw winner.fault;
          return winner.get(owner, mode);
        };
        return after([result], resolve);
      },
      planEveryCase(later, cases, site.fresh),
      [criteria],
    );
    // Any implementation may turn out to be async.
    plan.async = true;
    eager.add(plan);
    return plan;
  },
  reach: (site, [cases, source], _, argument) => [...everyCase(site, cases), ...reach(site, source, argument)],
};

/**
 * Gives the implementation of a strategy that matches the value of another id.
 *
 * @example
 * bind(Orders).toAlias(chooseBy(OrdersByRole, Role));
 */
export function chooseBy<T, Criteria>(
  id: Strategy<T, Criteria>,
  criteria: Id<NoInfer<Criteria>> | Dependency<NoInfer<Criteria>>,
): Dependency<T> {
  checkDependency(criteria, 'chooseBy()');
  return dependency(chooseByKind, [casesOf(id, 'chooseBy()'), criteria] as const);
}

const chooserKind: Kind<Cases> = {
  plan(site, cases) {
    const later = laterSite(site);
    const plan: Plan = lazyPlan(
      (owner) =>
        builder(owner, (mode, [criteria]) => {
          const winner = cases.plan(later, criteria);
          if (site.consumer) noteLateBuild(plan, winner, owner);
          return request(winner, owner, mode);
        }),
      planEveryCase(later, cases),
    );
    return plan;
  },
  reach: everyCase,
};

/** Gives a function from criteria to the implementation of a strategy that matches them. */
export function chooser<T, Criteria>(id: Strategy<T, Criteria>): Dependency<Builder<[criteria: Criteria], T>> {
  return dependency(chooserKind, casesOf(id, 'chooser()'));
}

const candidatesKind: Kind<Cases> = {
  plan(site, cases) {
    const later = laterSite(site);
    const plan: Plan = lazyPlan(
      (owner) =>
        everyCase(later, cases).map((entry) => ({
          when: entry.binding.rule?.when,
          meta: entry.binding.meta,
          get: once(plan, () => planCase(later, entry), owner),
        })),
      planEveryCase(later, cases),
    );
    return plan;
  },
  reach: everyCase,
};

/** Gives every implementation of a strategy with its rule and `meta`, in matching order. Builds nothing until `get`. */
export function candidates<T, Criteria, Meta>(
  id: Strategy<T, Criteria, Meta>,
): Dependency<Candidate<T, Criteria, Meta>[]> {
  return dependency(candidatesKind, casesOf(id, 'candidates()'));
}
