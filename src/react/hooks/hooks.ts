import {
  casesOf,
  checkId,
  checkValues,
  contentOf,
  factory,
  idOf,
  NONE,
  Owner,
  planEntry,
  planFresh,
  planRequest,
  scopeOf,
  askerIn,
  planOrFail,
  errorFor,
  type AnyDependency,
  type AnyId,
  type ArgumentIds,
  type ArgumentsOf,
  type Entry,
  type Factory,
  type Id,
  type Plan,
  type Resolved,
  type ServiceScope,
  type Shape,
  type Strategy,
  type ValueEntry,
} from '../../core/internal.js';
import { thrownInRender } from '../parking/failures.js';
import { useIdUntilScopeReloads } from '../development/hot-reload.js';
import { Unresolved, type Handle } from '../handles/handle.js';
import { useLiveValues } from '../handles/live-values.js';
import { useCommitEffect, wakeStrays } from '../handles/mounting.js';
import { read } from './read.js';
import { NEEDS_HANDLE, Reader } from './read-shared.js';
import { useCaller, useHandle, useHandleOf, useRetain, useParent } from '../handles/use-handle.js';

const useCurrentId: <I>(parent: Handle, id: I) => I =
  process.env.NODE_ENV !== 'production' ? useIdUntilScopeReloads : (_, id) => id;

/** Prepares a hook's handle. It gets a frame only if something will belong to the component. */
function prepare(handle: Handle, planIn: (shape: Shape) => Plan, alwaysFramed?: boolean): void {
  const scope = handle.parent?.owner as Owner;
  let { shape } = scope;
  if (alwaysFramed ?? planIn(shape).owns) {
    shape = shape.frame(handle.values.map(idOf));
    handle.owner = new Owner(shape, scope, handle.values.map(contentOf));
  }
  handle.result = new Unresolved(() => planIn(shape));
}

function openDependency(handle: Handle): void {
  prepare(handle, (shape) => planRequest(shape, handle.subject));
}

function openService(handle: Handle): void {
  const { requested } = handle.caller as Reader;
  if (requested) [handle.result, handle.used] = requested;
  else openDependency(handle);
}

function openCase(handle: Handle): void {
  const [binding, listedAt] = handle.subject as [Entry['binding'], Shape];
  prepare(handle, (shape) => planOrFail(() => planEntry(askerIn(shape), { binding, shape: listedAt })));
}

function openInstance(handle: Handle): void {
  prepare(handle, (shape) => planFresh(askerIn(shape), handle.subject as AnyId), true);
}

/**
 * Gives a service of the nearest scope, the same one on every render. It suspends while the service is
 * loading. A transient belongs to this component, and is disposed when it unmounts.
 *
 * @example
 * const api = useService(Api);
 */
export function useService<const D extends AnyDependency>(dependency: D): Resolved<D> {
  const parent = useParent('useService()');
  const subject = useCurrentId(parent, dependency);
  const caller = useCaller(Reader);
  const shared = caller.read(parent.owner as Owner, subject);
  const open = shared === NEEDS_HANDLE ? openService : undefined;
  const handle = useHandleOf(caller, open, parent, subject, NONE, NONE) as Handle | undefined;
  useRetain(handle, caller, parent);
  return (handle ? read(handle) : shared) as Resolved<D>;
}

/** Gives a factory for the implementations of a strategy: `(criteria, ...arguments) => T`. */
export function useFactory<T, Criteria, const Ids extends ArgumentIds = []>(
  id: Strategy<T, Criteria>,
  args?: Ids,
): Factory<[criteria: Criteria, ...ArgumentsOf<Ids>], T>;
/**
 * Gives a stable function that builds a fresh `id` from its arguments. Products that you do not release
 * are disposed with the scope, or when this component unmounts.
 *
 * @example
 * const createEditor = useFactory(LineEditor, [LineId]);
 */
export function useFactory<T, const Ids extends ArgumentIds = []>(id: Id<T>, args?: Ids): Factory<ArgumentsOf<Ids>, T>;
export function useFactory(id: unknown, args?: ArgumentIds): unknown {
  const parent = useParent('useFactory()');
  useCommitEffect(wakeStrays);
  return read(useHandle(openDependency, parent, factory(useCurrentId(parent, id) as Id<unknown>, args)));
}

/**
 * Gives the implementation of a strategy that matches `criteria`, in the same render. The instance stays
 * the same while the same rule wins.
 *
 * @example
 * const viewer = useStrategy(Viewer, { type: file.type, size: file.size });
 */
export function useStrategy<T, Criteria>(id: Strategy<T, Criteria>, criteria: NoInfer<Criteria>): T {
  const parent = useParent('useStrategy()');
  const { shape } = parent.owner as Owner;
  const winner = casesOf(useCurrentId(parent, id), 'useStrategy()').choose(shape, criteria);
  if (!('binding' in winner)) throw thrownInRender(errorFor(winner, shape));
  return read(useHandle(openCase, parent, [winner.binding, winner.shape])) as T;
}

/**
 * Gives an instance that is private to this component, built as by one factory call. It is replaced when
 * `values` change.
 *
 * @example
 * const row = useInstance(RowViewModel, [provide(OrderId, id)]);
 */
export function useInstance<T>(id: Id<T>, values?: readonly ValueEntry[]): T {
  const parent = useParent('useInstance()');
  checkId(id, 'useInstance()');
  const entries = checkValues(values);
  const subject = useCurrentId(parent, id);
  const caller = useCaller();
  const handle = useHandleOf(caller, openInstance, parent, subject, NONE, entries) as Handle;
  // Before useRetain, whose effect calls onMount.
  useLiveValues(handle, entries);
  useRetain(handle, caller);
  return read(handle) as T;
}

/** Gives the nearest scope, for code that has to ask for services itself. */
export function useScope(): ServiceScope {
  const parent = useParent('useScope()');
  useRetain(undefined, undefined, parent);
  useCommitEffect(wakeStrays);
  return scopeOf(parent.owner as Owner);
}
