import { disposed, errorFor, fault, faultOf, via, type Advise, type Fault } from '../lookup/fault.js';
import type { Shape } from '../model/shape.js';
import { active } from './active.js';
import { Attempt, RENDER, SYNC, type Mode } from './attempt.js';
import type { Cell } from './cell.js';
import { runDuringLoad } from './load-needs.js';
import { observer } from './observer.js';
import type { Owner } from './owner.js';
import { isPending, type Pending } from './pending.js';
import type { Plan } from './plan.js';

/** Filled in by the React layer. `postpone` takes cells that may not mount yet because React is rendering. */
export const host: { postpone?: (cells: readonly Cell[]) => boolean } = {};

/**
 * The one door into a graph. Returns the value or a `Pending`, and throws a `ServiceError`. What the
 * request used is woken, or handed over in `asleep` for the caller to wake. `holder` is the attempt that
 * was given the factory or deferred which is now asking.
 */
export function request(plan: Plan, owner: Owner, mode: Mode, asleep?: Cell[], holder?: Attempt): unknown {
  const outer = active.attempt;
  const attempt = (active.attempt = new Attempt(mode, outer?.depth ?? 0));
  const heir = holder?.undoer;
  let result: unknown;
  attempt.from = heir?.request.from ?? owner.shape;
  try {
    if (owner.disposed) throw disposed(owner.shape, plan.binding ?? plan.fault?.step);
    if (plan.fault) throw plan.fault;
    result = plan.get(owner, attempt);
    if (mode === SYNC && plan.async && isPending(result)) throw notReady(result, owner.shape);
  } catch (thrown) {
    active.attempt = outer;
    attempt.end(false);
    const advice = process.env.NODE_ENV !== 'production' ? adviceForHook(thrown, mode, owner.shape) : undefined;
    const error = errorFor(thrown, owner.shape, advice);
    observer?.refused(owner, error);
    throw error;
  }
  active.attempt = outer;

  const { used } = attempt;
  if (plan.async && isPending(result)) {
    result.promise.then(attempt.end.bind(attempt, true, heir), attempt.end.bind(attempt, false, undefined));
  } else {
    attempt.end(true, heir);
  }
  if (!used) return result;
  if (heir?.cell?.plan.async) runDuringLoad(heir, used);
  const cells = used.filter(({ awake }) => !awake);
  if (asleep) for (const cell of cells) asleep.push(cell);
  // A request from inside a constructor leaves its cells to the service that is being built.
  else if (outer) for (const cell of used) outer.use(cell);
  else if (cells.length && !host.postpone?.(cells)) for (const cell of cells) cell.wake();
  return result;
}

function adviceForHook(thrown: unknown, mode: Mode, asker: Shape): Advise | undefined {
  const origin = faultOf(thrown)?.origin;
  if (mode !== RENDER || origin?.code !== 'MISSING') return undefined;
  return (fix) =>
    (origin.foundIn && asker.tree.routersFix?.(asker, origin.foundIn)) ??
    `${fix} A hook does not see a <Scope> that its own component renders.`;
}

/** The value behind a request's result, if need be as a promise. That rejects when `owner` goes, however stalled the load. */
export function settled(result: unknown, owner: Owner): unknown {
  if (!isPending(result)) return result;
  return new Promise((resolve, reject) => {
    const fail = (thrown: unknown): void => reject(errorFor(thrown, owner.shape));
    const giveUp = (): void => fail(disposed(owner.shape, result.step));
    if (owner.disposed) giveUp();
    result.promise
      .then(([value]) => resolve(value), fail)
      .catch(reject)
      .finally(owner.whenDisposing(giveUp));
  });
}

function notReady({ step, rest }: Pending, shape: Shape): Fault {
  const inner = rest
    ? notReady(rest, shape)
    : fault('ASYNC', shape, undefined, (name) => [
        `${name} is async and not ready`,
        'Use getAsync(), .async() or a hook.',
      ]);
  return step ? via(step, inner) : inner;
}
