import { describe } from '../describe.js';
import { checkName, StrategyId, wrongArgument, type Strategy } from '../ids.js';
import { failedAt, Fault, fault } from '../lookup/fault.js';
import { overrideOf } from '../lookup/lookup.js';
import { RuleIndex } from '../lookup/rules.js';
import type { Asker, Entry } from '../model/binding.js';
import type { Shape } from '../model/shape.js';
import { observer } from '../run/observer.js';
import { failingPlan, type Plan } from '../run/plan.js';
import { planEntry, planOrFail } from './planner.js';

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
    observer?.chose(this, criteria, winner?.binding, shape);
    return winner ?? this.noMatch(shape, describe(criteria));
  }

  noMatch(shape: Shape, criteria: string): Fault {
    const explain = (name: string): [string, string] => {
      const { cases } = this.#index(shape);
      const rules = cases.slice(0, SHOWN_RULES).map(({ binding }) => describe(binding.rule?.when));
      if (cases.length > SHOWN_RULES) rules.push(`${cases.length - SHOWN_RULES} more`);
      return [
        `No rule of ${name} matches ${criteria}`,
        `Known rules: ${rules.join(', ') || 'none'}. Add one with .when(), or a default with .otherwise().`,
      ];
    };
    // Cases that are all in a lower scope are out of the consumer's reach, like any binding there.
    const hasCases = (other: Shape): boolean => this.inMatchingOrder(other).length > 0;
    return fault('NO_MATCH', shape, { id: this }, explain, { foundIn: (other) => !hasCases(shape) && hasCases(other) });
  }

  plan(asker: Asker, criteria: unknown, fresh?: boolean): Plan {
    const winner = this.choose(asker.shape, criteria);
    if (winner instanceof Fault) return failingPlan(winner);
    const make = (): Plan => planEntry(asker, winner, undefined, fresh);
    return asker.planning ? make() : planOrFail(make);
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
