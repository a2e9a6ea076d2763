import { errorFor, type Fault } from '../lookup/fault.js';
import { askerIn, type Entry } from '../model/binding.js';
import { report } from '../model/shape.js';
import { planEntry, planOrFail } from '../plan/planner.js';
import { EAGER } from '../run/attempt.js';
import type { Owner } from '../run/owner.js';
import { isPending } from '../run/pending.js';
import { request } from '../run/request.js';
import { inBackground } from '../timers.js';

/** How long those who asked for a load have to take its failure. React does not say when it has dropped a render. */
const TAKE_MS = 1000;

/**
 * Gives a new scope its `buildEager`, if it needs one. A scope that the user opens outside render calls that at once.
 * Any other may never be used, so it waits for React's commit, which no server makes.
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
  const isUnasked = (): unknown => owner.unasked?.has(entry.binding);
  const fail = (thrown: unknown): unknown => owner.disposed || report(shape, errorFor(thrown, shape));
  const failUnlessTaken = (fault: Fault): unknown =>
    isUnasked() ? fail(fault) : inBackground(() => fault.origin.wasGiven || fail(fault), TAKE_MS);
  try {
    const plan = planOrFail(() => planEntry(askerIn(shape), entry));
    const result = request(plan, owner, EAGER);
    if (isPending(result)) result.promise.catch(failUnlessTaken);
  } catch (error) {
    if (isUnasked()) fail(error);
  }
}
