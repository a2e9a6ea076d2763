import { disposed } from '../lookup/fault.js';
import type { Binding } from '../model/binding.js';
import type { Constructor } from '../model/interop.js';
import { SYNC } from './attempt.js';
import type { Cell } from './cell.js';
import { runDuringLoad } from './load-needs.js';
import { after, ignore, isPending, Pending } from './pending.js';
import { runAll, type Plan } from './plan.js';

type Construct = Plan['get'];
type Create = NonNullable<Binding['create']>;

function asyncConstruction(needs: readonly Plan[], binding: Binding, create: Create): Construct {
  return (owner, attempt) => {
    const args = runAll(needs, owner, attempt);
    if (attempt.mode === SYNC && (binding.async === 'always' || args.some(isPending))) {
      return new Pending(new Promise(ignore), args.find(isPending));
    }
    return after(args, (values) => {
      if ((attempt.cell as Cell).owner.disposed) throw disposed(owner.shape);
      const result = create(values, owner, attempt);
      if (isPending(result) && attempt.used?.some((cell) => cell.needs)) runDuringLoad(attempt, attempt.used);
      return result;
    });
  };
}

/**
 * The function that gets a service's dependencies and calls its constructor or function with them. There is none
 * for a plain class with at most two, which its builder makes faster itself.
 */
export function constructionOf({ needs, async }: Plan, binding: Binding): Construct | undefined {
  const Class = binding.implementation as Constructor;
  const { around, create = (args) => new Class(...args) } = binding;
  if (!async && !around && !binding.create && needs.length <= 2) return undefined;
  const construct: Construct = async
    ? asyncConstruction(needs, binding, create)
    : (owner, attempt) => create(runAll(needs, owner, attempt), owner, attempt);
  return around ? (owner, attempt) => around(() => construct(owner, attempt), attempt) : construct;
}
