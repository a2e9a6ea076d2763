import type { Binding } from '../graph/binding.js';
import { disposed } from '../graph/fault.js';
import type { Plan } from '../graph/plan.js';
import type { Owner } from './owner.js';
import { after, ignore, isPending, Pending } from './pending.js';

/** The caller cannot wait, so a transient that is not ready would be built for nobody. */
export const SYNC = 0;
export const WAIT = 1;
/** As `WAIT`, but a failure that React is still showing is not tried again. */
export const RENDER = 2;
export type Mode = typeof SYNC | typeof WAIT | typeof RENDER;

type Construct = Plan['get'];
type Create = NonNullable<Binding['create']>;

export function resolveAll(plans: readonly Plan[], owner: Owner, mode: Mode): unknown[] {
  return plans.map((plan) => plan.get(owner, mode));
}

/** Most classes take few arguments, and passing those without an array is much faster. */
function shortConstruction(
  Class: new (...args: unknown[]) => unknown,
  [a, b, c]: readonly Plan[],
): Construct | undefined {
  if (!a) return () => new Class();
  if (!b) return (owner, mode) => new Class(a.get(owner, mode));
  return c ? undefined : (owner, mode) => new Class(a.get(owner, mode), b.get(owner, mode));
}

function asyncConstruction({ needs }: Plan, binding: Binding): Construct {
  return (owner, mode) => {
    const args = resolveAll(needs, owner, mode);
    if (mode === SYNC && (binding.async === 'always' || args.some(isPending))) {
      return new Pending(new Promise(ignore), args.find(isPending));
    }
    return after(args, (values) => {
      if (owner.disposed) throw disposed(owner.shape);
      return (binding.create as Create)(values, owner);
    });
  };
}

/** The function that gets a service's dependencies and calls its constructor or function with them. */
export function constructionOf(plan: Plan, binding: Binding): Construct {
  const { implementation, around } = binding;
  const create = binding.create as Create;
  // inversify's classes count as async, so a class here is one of `to` or `toSelf`.
  const construct: Construct = plan.async
    ? asyncConstruction(plan, binding)
    : ((implementation && shortConstruction(implementation as new () => unknown, plan.needs)) ??
      ((owner, mode) => create(resolveAll(plan.needs, owner, mode), owner)));
  return around ? (owner, mode) => around(() => construct(owner, mode), owner) : construct;
}
