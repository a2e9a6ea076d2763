import { errorFor } from '../lookup/fault.js';
import { askerIn, type Entry } from '../model/binding.js';
import { report } from '../model/shape.js';
import { planEntry, planOrFail } from '../plan/planner.js';
import { EAGER } from '../run/attempt.js';
import type { Owner } from '../run/owner.js';
import { isPending } from '../run/pending.js';
import { request } from '../run/request.js';

/**
 * Gives a new scope its `buildEager`, if it needs one. A scope that the user opens calls that at once. One that a
 * component or a router opens may never be used, so it waits for React's commit, which no server makes.
 */
export function withEager(owner: Owner): Owner {
  const { eager } = owner.shape;
  if (!eager.length) return owner;
  owner.unasked = new Set(eager.map(({ binding }) => binding));
  owner.buildEager = () => {
    if (!owner.buildEager) return;
    owner.buildEager = undefined;
    for (const entry of eager) build(owner, entry);
  };
  return owner;
}

function build(owner: Owner, entry: Entry): void {
  const { shape } = owner;
  const fail = (thrown: unknown): void => {
    if (!owner.disposed && owner.unasked?.has(entry.binding)) report(shape, errorFor(thrown, shape));
  };
  try {
    const plan = planOrFail(() => planEntry(askerIn(shape), entry));
    const result = request(plan, owner, EAGER);
    if (isPending(result)) result.promise.catch(fail);
  } catch (error) {
    fail(error);
  }
}
