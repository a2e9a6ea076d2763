import type { BindingActivation, GetAllOptions, ResolutionContext, ServiceIdentifier } from 'inversify';
import type { AnyId } from '../core/ids.js';
import { CONTAINER, type Shape } from '../core/model/shape.js';
import { planRequest } from '../core/plan/planner.js';
import { SYNC, WAIT, type Attempt, type Mode } from '../core/run/attempt.js';
import { noteLateBuild } from '../core/run/order.js';
import type { Owner } from '../core/run/owner.js';
import { neverOwn } from '../core/run/ownership.js';
import { awaiting, isThenable } from '../core/run/pending.js';
import type { Plan } from '../core/run/plan.js';
import { request, settled } from '../core/run/request.js';
import { contextRequest } from './autobind.js';
import { tagsOf } from './constraints.js';
import { exposeCause } from './failures.js';
import { injection } from './injections.js';
import type { Level } from './level.js';
import { MULTIPLE, SINGLE, type Injection } from './records.js';

type Options = GetAllOptions | undefined;
type Getter = Exclude<keyof ResolutionContext, 'getActivations'>;

/** inversify awaits whatever has a `then` method. */
export function unwrapped(value: unknown): unknown {
  return isThenable(value) ? awaiting(value) : value;
}

/** What the `get` or `getAll` of a container asks for, as a dependency of ours. */
export function requestFor(kind: Injection['kind'], value: unknown, options?: Options): unknown {
  const tags = tagsOf(options);
  return injection({ name: undefined, optional: false, chained: false, ...options, kind, value, tags } as Injection);
}

/** Plans a `context.get` in `shape`, for a request that came `from` there or from a scope below. */
function planFor(shape: Shape, from: Shape | undefined, dependency: unknown, autobind?: boolean): Plan {
  Object.assign(contextRequest, { autobind, from });
  try {
    const plan = planRequest(shape, dependency);
    if (!plan.fault || !autobind) return plan;
    // The failure may be that of a plan which was made earlier, without the option.
    shape.tree.wiring.version++;
    return planRequest(shape, dependency);
  } finally {
    contextRequest.autobind = contextRequest.from = undefined;
  }
}

/** The activation handlers of `shape` and the levels above it for `id`, outermost first, if there are any. */
export function activationsOf({ parent, foreign }: Shape, id: AnyId): BindingActivation[] | undefined {
  const above = parent && activationsOf(parent, id);
  const own = (foreign as Level | undefined)?.tables.activationService.get(id as ServiceIdentifier);
  return own ? [...(above ?? []), ...own] : above;
}

/** Keeps a scope from disposing what the container has given, should a service hand it through. */
function leftToContainer(result: unknown): unknown {
  if (result instanceof Promise) return result.then(leftToContainer);
  [result].flat().forEach(neverOwn);
  return result;
}

/**
 * What a dynamic value, a factory or an activation handler resolves with: its owner, whoever asked. If that is the
 * container, we answer only while `attempt` builds, to give a failure its path. After that the container does.
 */
export function contextOf(owner: Owner, attempt: Attempt): ResolutionContext {
  const { shape } = owner;
  const holder = attempt.cell?.plan;
  const fail = (error: unknown): never => {
    throw exposeCause(error, attempt);
  };
  const getter = (name: Getter, kind: Injection['kind'], mode: Mode) => {
    const get = (id: ServiceIdentifier, options?: Options): unknown => {
      try {
        if (shape.kind === CONTAINER && !attempt.isRunning) {
          return leftToContainer((shape.foreign as Level).container[name as 'getAll'](id, options));
        }
        const from = attempt.isRunning ? attempt.request.from : undefined;
        const plan = planFor(shape, from, requestFor(kind, id, options), options?.autobind);
        // No plan lists this dependency, and its holder has to be disposed before it.
        if (holder) noteLateBuild(holder, plan, owner);
        return settled(request(plan, owner, mode, undefined, attempt), owner);
      } catch (error) {
        return fail(error);
      }
    };
    return mode
      ? async (id: ServiceIdentifier, options?: Options) => Promise.resolve(get(id, options)).catch(fail)
      : get;
  };
  return {
    get: getter('get', SINGLE, SYNC),
    getAll: getter('getAll', MULTIPLE, SYNC),
    getAsync: getter('getAsync', SINGLE, WAIT),
    getAllAsync: getter('getAllAsync', MULTIPLE, WAIT),
    getActivations: (id: ServiceIdentifier) => activationsOf(shape, id),
  } as ResolutionContext;
}
