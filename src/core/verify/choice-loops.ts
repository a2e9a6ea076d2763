import { append, NONE } from '../collections.js';
import { cycle } from '../lookup/fault.js';
import type { Shape } from '../model/shape.js';
import { laterOf } from '../plan/preview.js';
import { failingPlan, type Plan } from '../run/plan.js';
import { unwrap, withSteps, type Path } from './paths.js';

// A chooseBy builds its case at once, but the planner cannot follow it, and so misses a cycle through one.

/** The way to each choice. One behind an alias is planned anew each time, so it is known by its `choice` and shape. */
type Ways = Map<object | undefined, Path[]>;

function wayTo({ choice, shape }: Plan, ways: Ways): Path | undefined {
  return ways.get(choice)?.find(({ plan }) => plan.shape === shape);
}

/** A strategy's cases have many consumers, and are walked once for all of them. */
const known = new WeakMap<Plan, Ways>();

/** The shortest way to each choice that building `start` can come to. */
function waysFrom(start: Plan): Ways {
  const ways: Ways = new Map();
  const seen = new Set<Plan>();
  const paths: Path[] = [{ plan: start, from: undefined }];
  for (const path of paths) {
    const { plan } = path;
    if (!plan.lazy || seen.has(plan) || wayTo(plan, ways)) continue;
    seen.add(plan);
    if (plan.choice) append(ways, plan.choice, path);
    for (const next of [...plan.needs, ...(plan.choice ? laterOf(plan) : NONE)]) paths.push({ plan: next, from: path });
  }
  known.set(start, ways);
  return ways;
}

/** `start`, or else the cycle by which it leads back to the choice. A group of cases gives that for each. */
function unlessLooping(choosing: Plan, start: Plan): Plan | Plan[] {
  const path = wayTo(choosing, known.get(start) ?? waysFrom(start));
  if (!path) return start;
  if (!start.binding) return start.needs.flatMap((next) => unlessLooping(choosing, next));
  return failingPlan(withSteps(cycle(choosing.shape as Shape, unwrap(start)), path));
}

/** What `plan` can build later, with a failing plan for each case of a `chooseBy` that is a cycle. */
export function checkedLaterOf(plan: Plan): readonly Plan[] {
  return plan.choice ? laterOf(plan).flatMap((next) => unlessLooping(plan, next)) : laterOf(plan);
}
