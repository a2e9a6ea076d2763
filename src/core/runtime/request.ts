import { cycle, disposed, fault, faultOf, stepsOf, toError, via, type Fault } from '../graph/fault.js';
import type { Plan } from '../graph/plan.js';
import type { Shape } from '../graph/shape.js';
import { running } from './build.js';
import { SYNC, WAIT, type Mode } from './construct.js';
import type { Cell } from './cell.js';
import { observing } from './observer.js';
import type { Owner } from './owner.js';
import { isPending, type Pending } from './pending.js';

/** Filled in by the React layer. `postpone` takes cells that may not mount yet because React is rendering. */
export const host: { postpone?: (cells: readonly Cell[]) => boolean } = {};

/**
 * The one door into a graph. Returns the value or a `Pending`, and throws a `ServiceError`. What the
 * request used is woken, or handed over in `used` for the caller to wake.
 */
export function request(plan: Plan, owner: Owner, mode: Mode, used?: Cell[]): unknown {
  const mark = running.dormant.length;
  const { shared } = running;
  let result: unknown;
  running.shared = undefined;
  try {
    if (owner.disposed) throw disposed(owner.shape, plan.binding ?? plan.fault?.step);
    if (plan.fault) throw plan.fault;
    result = plan.get(owner, mode);
    if (mode === SYNC && plan.async && isPending(result)) throw notReady(result, owner.shape);
  } catch (thrown) {
    running.dormant.length = mark;
    const error = errorFor(thrown, owner.shape);
    observing.observer?.refused(owner, error);
    throw error;
  } finally {
    running.shared = shared;
  }
  // A request from inside a constructor leaves its cells to the service that is being built.
  if (running.dormant.length > mark && (used || !running.depth)) {
    const cells = running.dormant.splice(mark);
    if (used) used.push(...cells);
    else if (!host.postpone?.(cells)) for (const cell of cells) cell.wake();
  }
  return result;
}

export async function requestAsync(plan: () => Plan, owner: Owner): Promise<unknown> {
  return settled(request(plan(), owner, WAIT), owner);
}

/** The value behind a request's result, if need be as a promise that rejects with a `ServiceError`. */
export function settled(result: unknown, owner: Owner): unknown {
  if (!isPending(result)) return result;
  return result.promise.then(
    ([value]) => {
      if (owner.disposed) throw toError(disposed(owner.shape, result.step), owner.shape);
      return value;
    },
    (thrown: unknown) => {
      throw errorFor(thrown, owner.shape);
    },
  );
}

export function errorFor(thrown: unknown, asker: Shape): unknown {
  const reason = faultOf(thrown);
  if (!reason) return thrown;
  // A loop of transients that only shows at run time has no instance to trip over, so it ends at the limit.
  const repeated = reason.origin.code === 'LIMIT' && stepsOf(reason);
  if (repeated && new Set(repeated).size < repeated.length) {
    const loop = repeated.reduceRight<Fault | undefined>(
      (rest, step) => (rest ? via(step, rest) : cycle(asker, step)),
      undefined,
    );
    return toError(loop as Fault, asker);
  }
  return toError(reason, asker);
}

export function notReady({ step, rest }: Pending, shape: Shape): Fault {
  const inner = rest
    ? notReady(rest, shape)
    : fault('ASYNC', shape, undefined, (name) => [
        `${name} is async and not ready`,
        'Use getAsync(), .async() or a hook.',
      ]);
  return step ? via(step, inner) : inner;
}
