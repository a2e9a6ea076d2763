import { twoCopiesHint } from '../errors.js';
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

/** What must not begin while React is rendering: a cell's mounting, or a new scope's eager services. */
export type Sleeper = Pick<Cell, 'wake'>;

/** Filled in by the React layer. During a render, `postpone` takes sleepers to wake at the next commit, and gives true. */
export const host: { postpone?: (sleepers: readonly Sleeper[]) => boolean } = {};

/**
 * Runs a plan: every request goes through here. Returns the value or a `Pending`, and throws a `ServiceError`.
 * The instances that it used may then mount, unless the caller passes `asleep` to collect them and wake them later.
 * For a call of a factory or a deferred, `holder` is the attempt that built the service which has that function.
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
    attempt.settle(false);
    const advice = process.env.NODE_ENV !== 'production' ? adviceForHook(thrown, mode, owner.shape) : undefined;
    const error = errorFor(thrown, owner.shape, advice);
    observer?.refused(owner, error);
    throw error;
  }
  active.attempt = outer;

  const { used } = attempt;
  if (plan.async && isPending(result)) {
    result.promise.then(attempt.settle.bind(attempt, true, heir), attempt.settle.bind(attempt, false, undefined));
  } else {
    attempt.settle(true, heir);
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
    `${fix} A hook does not see a <Scope> that its own component renders.${twoCopiesHint()}`;
}

/** The value behind a request's result, if need be as a promise. That rejects when `owner` goes, however stalled the load. */
export function settled(result: unknown, owner: Owner): unknown {
  if (!isPending(result)) return result;
  return new Promise((resolve, reject) => {
    const fail = (thrown: unknown): void => reject(errorFor(thrown, owner.shape));
    const failAsDisposed = (): void => fail(disposed(owner.shape, result.step));
    if (owner.disposed) failAsDisposed();
    result.promise
      .then(([value]) => resolve(value), fail)
      .catch(reject)
      .finally(owner.whenDisposing(failAsDisposed));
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
