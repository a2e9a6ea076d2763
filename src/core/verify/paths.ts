import { via, type Fault } from '../lookup/fault.js';
import type { Binding } from '../model/binding.js';
import type { Plan } from '../run/plan.js';

/** The way by which a walk has come to a plan. */
export interface Path {
  readonly plan: Plan;
  readonly from: Path | undefined;
}

export function withSteps(fault: Fault, path: Path | undefined): Fault {
  let whole = fault;
  for (let at = path; at; at = at.from) if (at.plan.binding) whole = via(at.plan.binding, whole);
  return whole;
}

/** The binding inside a plan's wrappers. */
export function unwrap({ binding, needs }: Plan): Binding | undefined {
  return binding && !binding.wrapper ? binding : needs[0] && unwrap(needs[0]);
}
