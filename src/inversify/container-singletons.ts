import type { GetPlanOptions, PlanResult, ResolvableBindingNode } from '@inversifyjs/core';
import type { ResolutionContext } from 'inversify';
import { errorFor, faultOf } from '../core/lookup/fault.js';
import { suits } from '../core/lookup/lookup.js';
import { askerIn, type Asker, type Binding } from '../core/model/binding.js';
import type { Shape } from '../core/model/shape.js';
import type { Attempt } from '../core/run/attempt.js';
import { ignore, isPending } from '../core/run/pending.js';
import { unwrapped } from './context.js';
import type { Level } from './level.js';
import type { ServiceRecord } from './records.js';

/*
 * A container's singleton lives in the container's own record, so the container and every root get one instance.
 * inversify plans it before it is built, which is how plugins learn of it. inversify also builds it, unless a failure
 * would then lose its path or its cause: see `needsOnlySingletons` in bindings.ts.
 */

/** Has inversify make what it has planned. */
export type Resolver = (context: ResolutionContext) => unknown;

const EMPTY = { isRight: false, value: undefined } as const;

/** Has inversify plan the nearest request that leads to what `asker` plans, whoever makes it. */
function announce(shape: Shape, asker: Asker): PlanResult | undefined {
  const level = shape.foreign as Level;
  const { planning, qualifier, parent } = asker;
  const id = planning?.id as string;
  const isPlanned = ({ binding }: { binding: Binding }): boolean => binding === planning;
  if (!planning || !level.hierarchy(id).flat().some(isPlanned)) return undefined;
  const [tag] = Array.from(qualifier?.tags ?? [], ([key, value]) => ({ key, value }));
  const chained = !level.entries(id).some(isPlanned);
  try {
    const found = level
      .hierarchy(id)
      .flat()
      .filter((entry) => suits(entry, askerIn(shape), qualifier));
    if (asker.contextual || !found.some(isPlanned)) announce(shape, parent as Asker);
    if (!found.some(isPlanned)) return undefined;
    const isMultiple = chained || level.entries(id).filter((entry) => found.includes(entry)).length > 1;
    const options = { serviceIdentifier: id, isMultiple, chained, name: qualifier?.name, tag, optional: false };
    level.container.inspectCurrentPlan(id, { ...options, autobind: false } as never);
    return level.tables.planResultCacheService.get(options as GetPlanOptions);
  } catch {
    // It takes a scope's bindings, or one of our own rules, to make this plan.
    return undefined;
  }
}

/** The resolvers of the singletons that inversify can build, by the attempt that builds each. */
export const resolvers: WeakMap<Attempt, Resolver> = new WeakMap();

/** Looks for the instance in its record first, and puts it there. */
export function keptByContainer(record: ServiceRecord, shape: Shape): NonNullable<Binding['around']> {
  return (build, _, attempt: Attempt) => {
    if (!record.cache.isRight) {
      const asker = attempt.cell?.plan.asker as Asker;
      const planResult = announce(shape, asker) as PlanResult;
      const node = (!asker.contextual && planResult?.tree.root.bindings) as ResolvableBindingNode | undefined;
      if (node?.binding === record) {
        resolvers.set(attempt, (context) => {
          // While its dependencies loaded, the record held the promise of this very build.
          record.cache = EMPTY;
          return unwrapped(node.resolve({ context, planResult, requestScopeCache: undefined }));
        });
      }
    }

    const keep = <T>(value: T): T => {
      record.cache = { isRight: true, value };
      return value;
    };
    const result = record.cache.isRight ? unwrapped(record.cache.value) : build();
    if (!isPending(result)) return keep(result);
    const promise = result.promise.then(
      ([value]) => keep(value),
      (thrown: unknown) => {
        // inversify would keep the rejection for ever.
        record.cache = EMPTY;
        throw causeOf(thrown, shape);
      },
    );
    keep(promise).catch(ignore);
    return result;
  };
}

/** What the container's own `getAsync` rejects with: the error that was thrown, not ours around it. */
function causeOf(thrown: unknown, shape: Shape): unknown {
  const options = faultOf(thrown)?.origin.options;
  return options ? options.cause : errorFor(thrown, shape);
}
