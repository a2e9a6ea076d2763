import { describe } from '../describe.js';
import { isPlainObject } from '../equality.js';
import { RuleIndex } from '../lookup/rules.js';
import type { Shape } from '../model/shape.js';
import { StrategyId } from '../ids.js';
import type { Problem } from './verify.js';

/** Rules that an earlier one of the same scope covers. Replacing a parent's rule is a feature. */
export function unreachableRules(shape: Shape): Problem[] {
  const problems: Problem[] = [];
  for (const [id, entries] of shape.entries) {
    if (!(id instanceof StrategyId)) continue;
    const earlier = new RuleIndex();
    for (const entry of entries) {
      const { rule, module } = entry.binding;
      const count = earlier.cases.length;
      const hasBroader = earlier.firstCovering(isPlainObject(rule?.when) ? rule.when : {}) < Infinity;
      earlier.add(entry);
      const isRepeat = rule ? earlier.cases.length === count : earlier.fallback !== entry;
      if (!hasBroader && !isRepeat) continue;
      const text = rule ? `.when(${describe(rule.when)})` : '.otherwise()';
      problems.push({
        code: 'UNREACHABLE',
        path: [id.name],
        message:
          `The rule ${text} of ${id.name} in "${module}" can never win: an earlier one covers it.\n` +
          `Scope: ${shape.label}. Remove it, or bind it before the broader rule.`,
      });
    }
  }
  return problems;
}
