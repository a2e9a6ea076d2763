import { useState } from 'react';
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
} from '../core/internal.js';
import { thrownInRender } from './failures.js';
import { useIdUntilScopeReloads } from './hot-reload.js';
import type { Lease } from './lease.js';
import { useCommitEffect, wakeStrays } from './mounting.js';
import { NEEDS_LEASE, read, readShared, Unresolved } from './read.js';
import { leaseFor, newHolder, useHold, useLease, useLiveValues, useParent } from './use-lease.js';

const useCurrentId: <I>(parent: Lease, id: I) => I =
  process.env.NODE_ENV !== 'production' ? useIdUntilScopeReloads : (_, id) => id;

/** Prepares a hook's lease. It gets a frame only if something will belong to the component. */
function prepare(lease: Lease, planIn: (shape: Shape) => Plan, alwaysFramed?: boolean): void {
  const scope = lease.parent?.owner as Owner;
  let { shape } = scope;
  if (alwaysFramed ?? planIn(shape).owns) {
    shape = shape.frame(lease.values.map(idOf));
    lease.owner = new Owner(shape, scope, lease.values.map(contentOf));
  }
  lease.result = new Unresolved(() => planIn(shape));
}

function openDependency(lease: Lease): void {
  prepare(lease, (shape) => planRequest(shape, lease.subject));
}

function openCase(lease: Lease): void {
  const [binding, listedAt] = lease.subject as [Entry['binding'], Shape];
  prepare(lease, (shape) => planOrFail(() => planEntry(askerIn(shape), { binding, shape: listedAt })));
}

function openInstance(lease: Lease): void {
  prepare(lease, (shape) => planFresh(askerIn(shape), lease.subject as AnyId), true);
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
  const [holder, reset] = useState(newHolder);
  const shared = readShared(holder, parent.owner as Owner, subject);
  const lease = shared === NEEDS_LEASE ? leaseFor(holder, openDependency, parent, subject, NONE, NONE) : undefined;
  useHold(lease ?? parent, lease && holder, reset);
  return (lease ? read(lease) : shared) as Resolved<D>;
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
  return read(useLease(openDependency, parent, factory(useCurrentId(parent, id) as Id<unknown>, args), NONE, NONE));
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
  return read(useLease(openCase, parent, [winner.binding, winner.shape], NONE, NONE)) as T;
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
  const [holder, reset] = useState(newHolder);
  const lease = leaseFor(holder, openInstance, parent, useCurrentId(parent, id), NONE, entries);
  // Before the hold, whose effect calls onMount.
  useLiveValues(lease, entries);
  useHold(lease, holder, reset);
  return read(lease) as T;
}

/** Gives the nearest scope, for code that has to ask for services itself. */
export function useScope(): ServiceScope {
  const parent = useParent('useScope()');
  useHold(parent);
  useCommitEffect(wakeStrays);
  return scopeOf(parent.owner as Owner);
}
