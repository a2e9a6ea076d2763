import { nameOf, type Dependency } from '../ids.js';
import { fault } from '../lookup/fault.js';
import { SCOPE } from '../model/shape.js';
import { dependency, type Kind } from '../plan/descriptor.js';
import { createPlan, failingPlan } from '../run/plan.js';

const consumerNameKind: Kind = {
  plan(asker) {
    const { shape, parent } = asker;
    if (!asker.transient) {
      return failingPlan(
        fault('INVALID', shape, undefined, (name) => [
          `${name} uses consumerName(), but is not built for one consumer`,
          'Bind it as transient.',
        ]),
      );
    }
    asker.contextual = true;
    const name = parent?.consumer
      ? nameOf(parent.consumer.id)
      : (shape.lineage().find(({ kind }) => kind === SCOPE) ?? shape).label;
    return createPlan(() => name);
  },
};

/**
 * Gives the name of the id that this transient is being built for, or the scope's name if it was asked
 * for directly.
 *
 * @example
 * bind(Logger).toSelf([consumerName()]).transient();
 */
export function consumerName(): Dependency<string> {
  return dependency(consumerNameKind);
}
