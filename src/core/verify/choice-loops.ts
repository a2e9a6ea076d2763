import { append, NONE } from '../collections.js';
import { cycle } from '../lookup/fault.js';
import type { Shape } from '../model/shape.js';
import { isGroup, laterOf } from '../plan/preview.js';
import { failingPlan, type Plan } from '../run/plan.js';
import { unwrap, withSteps, type Path } from './paths.js';

// A chooseBy builds its case at once, but the planner cannot follow it, and so misses a cycle through one.

/** A choice behind an alias is planned anew each time, so it is known by its `choice` and shape. */
type Choices = Map<object, Shape[]>;

function has(choices: Choices, { choice, shape }: Plan): boolean {
  return !!choice && !!choices.get(choice)?.includes(shape as Shape);
}

/** The way to each choice that building `start` can come to, nearest first. They are noted in `choices`. */
function* choicesFrom(start: Plan, choices: Choices): Generator<Path> {
  const seen = new Set<Plan>();
  const paths: Path[] = [{ plan: start, from: undefined }];
  for (const path of paths) {
    const { plan } = path;
    if (!plan.lazy || seen.has(plan) || has(choices, plan)) continue;
    seen.add(plan);
    if (plan.choice) {
      append(choices, plan.choice, plan.shape as Shape);
      yield path;
    }
    for (const next of [...plan.needs, ...(plan.choice ? laterOf(plan) : NONE)]) paths.push({ plan: next, from: path });
  }
}

const choicesOfGroups = new WeakMap<Plan, Choices>();

/** A group has many consumers, and is walked once for all of them. */
function leadsBack(group: Plan, choosing: Plan): boolean {
  let choices = choicesOfGroups.get(group);
  if (!choices) {
    choicesOfGroups.set(group, (choices = new Map()));
    Array.from(choicesFrom(group, choices));
  }
  return has(choices, choosing);
}

/** `start`, or else the cycle by which it leads back to the choice. */
function unlessLooping(choosing: Plan, start: Plan): Plan | Plan[] {
  if (!start.lazy) return start;
  if (isGroup(start)) {
    return leadsBack(start, choosing) ? start.needs.flatMap((next) => unlessLooping(choosing, next)) : start;
  }
  for (const path of choicesFrom(start, new Map())) {
    const { choice, shape } = path.plan;
    if (choice === choosing.choice && shape === choosing.shape) {
      return failingPlan(withSteps(cycle(shape as Shape, unwrap(start)), path));
    }
  }
  return start;
}

/** What `plan` can build later, with a failing plan for each case of a `chooseBy` that is a cycle. */
export function checkedLaterOf(plan: Plan): readonly Plan[] {
  return plan.choice ? laterOf(plan).flatMap((next) => unlessLooping(plan, next)) : laterOf(plan);
}
