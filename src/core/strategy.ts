import { describe } from './describe.js';
import type { Entry } from './graph/binding.js';
import { failedAt, fault, type Fault } from './graph/fault.js';
import { overrideOf } from './graph/lookup.js';
import { planEntry } from './graph/plan-binding.js';
import { failingPlan, startPlanning, type Plan, type Site } from './graph/plan.js';
import { RuleIndex } from './graph/rules.js';
import type { Shape } from './graph/shape.js';
import { checkName, StrategyId, wrongArgument } from './ids.js';
import { observing } from './runtime/observer.js';

declare const chooses: unique symbol;

/** An id with several implementations of `T`, one of which `Criteria` select. */
export interface Strategy<T, Criteria, Meta = unknown> {
  readonly [chooses]: (criteria: Criteria) => readonly [T, Meta];
  readonly name: string;
}

/** A key, a plain object whose fields must all match, or a predicate. */
export type Rule<Criteria> =
  | (Criteria extends object ? Partial<Criteria> : Criteria)
  | ((criteria: Criteria) => boolean);

const SHOWN_RULES = 12;

/** A strategy's id, which also knows its cases in each shape. */
export class Cases extends StrategyId {
  readonly #indexes = new WeakMap<Shape, RuleIndex>();

  #index(asker: Shape): RuleIndex {
    // Scopes that add no case share the index of the nearest one that does.
    let shape = asker;
    while (shape.parent && !shape.entries.has(this)) shape = shape.parent;
    let index = this.#indexes.get(shape);
    if (!index) {
      this.#indexes.set(shape, (index = new RuleIndex()));
      for (const level of shape.lineage()) {
        for (const entry of level.entries.get(this) ?? []) index.add(entry);
        // A value stands for every case from here up.
        if (level.valueIds.includes(this)) break;
      }
    }
    return index;
  }

  inMatchingOrder(shape: Shape): Entry[] {
    const { cases, fallback } = this.#index(shape);
    return overrideOf(shape, this) ?? (fallback ? [...cases, fallback] : [...cases]);
  }

  /** The winning case, or the reason that there is none. */
  choose(shape: Shape, criteria: unknown): Entry | Fault {
    let winner: Entry | undefined;
    try {
      winner = overrideOf(shape, this)?.[0] ?? this.#index(shape).match(criteria);
    } catch (thrown) {
      return failedAt({ id: this }, shape, thrown);
    }
    observing.observer?.chose(this, criteria, winner?.binding, shape);
    return winner ?? this.#noMatch(shape, describe(criteria));
  }

  #noMatch(shape: Shape, criteria: string): Fault {
    return fault('NO_MATCH', shape, { id: this }, (name) => {
      const { cases } = this.#index(shape);
      const rules = cases.slice(0, SHOWN_RULES).map(({ binding }) => describe(binding.rule?.when));
      if (cases.length > SHOWN_RULES) rules.push(`${cases.length - SHOWN_RULES} more`);
      return [
        `No rule of ${name} matches ${criteria}`,
        `Known rules: ${rules.join(', ') || 'none'}. Add one with .when(), or a default with .otherwise().`,
      ];
    });
  }

  plan(site: Site, criteria: unknown, fresh?: boolean): Plan {
    const winner = this.choose(site.shape, criteria);
    if (!('binding' in winner)) return failingPlan(winner);
    const make = (): Plan => planEntry(site, winner, undefined, fresh);
    return site.planning ? make() : startPlanning(make);
  }
}

export function casesOf(id: unknown, where: string): Cases {
  if (id instanceof StrategyId) return id as Cases;
  throw wrongArgument(where, 'an id from strategy()', id);
}

/**
 * Makes an id with several implementations. Each is bound with a rule, and criteria select one.
 *
 * @example
 * const Viewer = strategy<Viewer, { type: string }>('Viewer');
 * bind(Viewer).to(PdfViewer).when({ type: 'pdf' });
 * bind(Viewer).to(DownloadLink).otherwise();
 */
export function strategy<T, Criteria = unknown, Meta = unknown>(name: string): Strategy<T, Criteria, Meta> {
  checkName(name, 'strategy');
  return new Cases(name) as unknown as Strategy<T, Criteria, Meta>;
}
