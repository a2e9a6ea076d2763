import { NONE } from '../collections.js';
import { isPlainObject } from '../equality.js';
import type { Dependency, Id, Strategy } from '../ids.js';
import { cycle, disposed, MAX_DEPTH, tooDeep, via } from '../lookup/fault.js';
import type { Asker, Binding } from '../model/binding.js';
import { leadsTo } from '../plan/arguments.js';
import { checkDependency, dependency, Descriptor, mapLeaves, type Kind } from '../plan/descriptor.js';
import { planDependency } from '../plan/planner.js';
import { casesOf, type Cases } from '../plan/strategy.js';
import { SYNC, type Attempt } from '../run/attempt.js';
import { LOADING, type Cell } from '../run/cell.js';
import { noteLateBuild } from '../run/order.js';
import type { Owner } from '../run/owner.js';
import { after, isPending, type Box } from '../run/pending.js';
import { lazyPlan, type Plan, type Preview } from '../run/plan.js';
import { request } from '../run/request.js';
import { constantKind } from './basic.js';
import { laterAsker } from './later-calls.js';

/** Runs the case that won. The planner could not follow this edge, so it counts as a step towards the limit. */
function runWinner(winner: Plan, cases: Cases, owner: Owner, attempt: Attempt, depth: number): unknown {
  if (winner.fault) throw winner.fault;
  if (depth >= MAX_DEPTH) throw tooDeep(owner.shape, { id: cases });
  const before = attempt.depth;
  attempt.depth = depth + Number(winner.binding?.lifetime === 'alias');
  try {
    return winner.get(owner, attempt);
  } finally {
    attempt.depth = before;
  }
}

/** A shortest chain of running loads, each waiting for the next, from one of `starts` to `goal`. */
function chainOfWaits(starts: readonly Cell[], goal: Cell | undefined): Binding[] | undefined {
  const chains = new Map(starts.map((cell): [Cell, Binding[]] => [cell, []]));
  for (const [cell, before] of chains) {
    if (cell.state !== LOADING) continue;
    const chain = [...before, cell.plan.binding as Binding];
    if (cell === goal) return chain;
    for (const next of cell.needs ?? NONE) if (!chains.has(next)) chains.set(next, chain);
  }
  return undefined;
}

/** Once the criteria have had to be awaited, the request that led here is over, and its `waiting` attempt is a load. */
function requestWinner(winner: Plan, run: Plan['get'], owner: Owner, waiting: Attempt): unknown {
  if (waiting.keeper.outcome === false) throw disposed(owner.shape);
  const get: Plan['get'] = (_, attempt) => {
    const result = run(owner, attempt);
    const loop = chainOfWaits(attempt.used ?? NONE, waiting.cell);
    if (loop) throw loop.reduceRight((rest, step) => via(step, rest), cycle(owner.shape, undefined));
    for (const cell of attempt.used ?? NONE) waiting.use(cell);
    return result;
  };
  return request({ ...winner, get }, owner, waiting.mode, undefined, waiting);
}

/** The criteria, if the wiring itself says what they are. */
function fixedValueOf(source: unknown, { binding, needs }: Plan): Box | undefined {
  if (binding?.lifetime === 'alias') return fixedValueOf(binding.deps[0], needs[0] as Plan);
  if (binding) return 'value' in binding ? [binding.value] : undefined;
  if (source instanceof Descriptor) return source.kind === constantKind ? [source.data] : undefined;
  if (!isPlainObject(source)) return undefined;
  const boxes: (Box | undefined)[] = [];
  const value = mapLeaves(source, (leaf) => {
    boxes.push(fixedValueOf(leaf, needs[boxes.length] as Plan));
    return boxes.at(-1)?.[0];
  });
  return boxes.every(Boolean) ? [value] : undefined;
}

type Choice = readonly [cases: Cases, criteria: unknown];

function planChoice(asker: Asker, choice: Choice): Plan {
  const [cases, source] = choice;
  const later = laterAsker(asker);
  const criteria = planDependency(asker, source);
  const get: Plan['get'] = (owner, attempt) => {
    const { depth } = attempt;
    const result = criteria.get(owner, attempt);
    return after([result], ([value]) => {
      const winner = cases.plan(later, value, asker.fresh);
      const run: Plan['get'] = (_, running) => runWinner(winner, cases, owner, running, depth);
      noteLateBuild(plan, winner, owner);
      if (!isPending(result)) return run(owner, attempt);
      return attempt.mode === SYNC ? result : requestWinner(winner, run, owner, attempt);
    });
  };
  const everyOutcome = (preview: Preview): Plan | undefined => {
    // Without criteria, no request gets as far as finding that there is no case.
    if (criteria.fault && !cases.inMatchingOrder(later.shape).length) return undefined;
    const fixed = fixedValueOf(source, criteria);
    return fixed ? cases.plan(later, fixed[0], asker.fresh) : preview.cases(later, cases, asker.fresh);
  };
  // Any implementation may turn out to be async.
  const plan: Plan = Object.assign(lazyPlan(get, everyOutcome, [criteria]), {
    async: true,
    choice,
    shape: asker.shape,
  });
  return plan;
}

const chooseByKind: Kind<Choice> = {
  plan: planChoice,
  leadsTo: (asker, [cases, source], _, argument) => [
    ...cases.inMatchingOrder(asker.shape),
    ...leadsTo(asker, source, argument),
  ],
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
