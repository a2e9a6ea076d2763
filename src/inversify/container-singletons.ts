import type { PlanResult, ResolvableBindingNode } from '@inversifyjs/core';
import type { ResolutionContext } from 'inversify';
import { errorFor, faultOf } from '../core/lookup/fault.js';
import type { Asker, Binding } from '../core/model/binding.js';
import type { Shape } from '../core/model/shape.js';
import type { Descriptor } from '../core/plan/descriptor.js';
import type { Attempt } from '../core/run/attempt.js';
import { ignore, isPending, isThenable } from '../core/run/pending.js';
import type { Plan } from '../core/run/plan.js';
import { announce } from './announce.js';
import { notingAutobound } from './autobind.js';
import { activationsOf, unwrapped } from './context.js';
import type { Wanted } from './injections.js';
import type { Level } from './level.js';
import { checkFields, metadataOf, type ServiceRecord } from './records.js';

/*
 * A container's singleton lives in the container's own record, so the container and every root get one instance.
 * inversify plans it before it is built, which is how plugins learn of it. inversify also builds it, unless a failure
 * would then lose its path or its cause, or leave an instance undisposed.
 */

/** Has inversify make what it has planned. */
type Resolver = (context: ResolutionContext) => unknown;

const EMPTY = { isRight: false, value: undefined } as const;

/**
 * Whether inversify can build a singleton with nothing lost. It cannot be handed a transient that we have built, and
 * would not say which one failed. It mends an optional or multiple injection before a later binding has its scope.
 * It wraps what `@postConstruct` throws. And if an activation handler throws, it drops the instance undisposed.
 */
function losesNothing({ needs, binding }: Plan, record: ServiceRecord, shape: Shape): boolean {
  const { id, implementation, deps } = binding as Binding;
  return (
    needs.every(({ home }) => home) &&
    !deps.some((dependency) => ((dependency as Descriptor).data as Wanted).optional) &&
    !(
      implementation &&
      (metadataOf(implementation)?.lifecycle.postConstructMethodNames.size ||
        record.onActivation ||
        activationsOf(shape, id))
    )
  );
}

/** The dependencies of such a singleton. This is a class because an object with a getter of its own is slow to make. */
export class Borrowed {
  readonly #record: ServiceRecord;
  readonly #deps: unknown[];

  constructor(record: ServiceRecord, deps: unknown[]) {
    this.#record = record;
    this.#deps = deps;
  }

  /** What the container has built already needs nothing more. */
  get deps(): unknown[] {
    const { isRight, value } = this.#record.cache;
    return isRight && !isThenable(value) ? [] : this.#deps;
  }
}

/** The resolvers of the singletons that inversify can build, by the attempt that builds each. */
export const resolvers: WeakMap<Attempt, Resolver> = new WeakMap();

/** The node of a plan's binding, unless the plan is one for several. */
function soleNodeOf(plan: PlanResult): ResolvableBindingNode | false {
  const { bindings } = checkFields(checkFields(checkFields(plan, 'tree').tree, 'root').root, 'bindings');
  return !Array.isArray(bindings) && checkFields(bindings as ResolvableBindingNode, 'binding', 'resolve');
}

/** Looks for the instance in its record first, and puts it there. */
export function keptByContainer(record: ServiceRecord, shape: Shape): NonNullable<Binding['around']> {
  return (build, attempt) => {
    if (!record.cache.isRight) {
      const plan = attempt.cell?.plan as Plan;
      const asker = plan.asker as Asker;
      const planResult = notingAutobound(shape.foreign as Level, () => announce(shape, asker)) as PlanResult;
      const node = planResult && !asker.contextual && soleNodeOf(planResult);
      if (node && node.binding === record && losesNothing(plan, record, shape)) {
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
