import { fault, labelOf } from '../graph/fault.js';
import { createPlan, failingPlan, type Plan, type Site } from '../graph/plan.js';
import { SCOPE } from '../graph/shape.js';
import { nameOf, type Dependency } from '../ids.js';
import { dependency, type Kind } from './descriptor.js';

let currentConsumer = '';

/** All consumers share a transient's plan, so each one's name is set around the build. */
function withConsumer(plan: Plan, site: Site): Plan {
  const name = site.consumer
    ? nameOf(site.consumer.id)
    : labelOf(site.shape.lineage().find(({ kind }) => kind === SCOPE) ?? site.shape);
  return createPlan(
    (owner, mode) => {
      const outer = currentConsumer;
      currentConsumer = name;
      try {
        return plan.get(owner, mode);
      } finally {
        currentConsumer = outer;
      }
    },
    [plan],
  );
}

const consumerNameKind: Kind = {
  plan(site) {
    if (!site.transient) {
      return failingPlan(
        fault('INVALID', site.shape, undefined, (name) => [
          `${name} uses consumerName(), but is not built for one consumer`,
          'Bind it as transient.',
        ]),
      );
    }
    site.adapt = withConsumer;
    return createPlan(() => currentConsumer);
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
