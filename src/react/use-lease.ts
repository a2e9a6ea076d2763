import {
  createContext,
  useContext,
  useEffect,
  useInsertionEffect,
  useState,
  type Context,
  type EffectCallback,
} from 'react';
import { NONE, ServiceError, type LiveStore, type Provided } from '../core/internal.js';
import { stopWatching, watchForAbandonment } from './abandonment.js';
import { Lease, type Holder, type Opener } from './lease.js';
import { useCommitEffect, wakeStrays } from './mounting.js';
import { doubt, leaveParking, unpark } from './parking.js';
import { hasActivity } from './react-state.js';
import { noteCommit, noteKept, noteOpened } from './warnings.js';

export const LeaseContext: Context<Lease | undefined> = createContext<Lease | undefined>(undefined);

/** The lease of the nearest provider or scope. */
export function useParent(user: string): Lease {
  const parent = useContext(LeaseContext);
  if (parent) return parent;
  throw new ServiceError('NO_PROVIDER', `${user} has no provider above it. Wrap the app in <ContainerProvider>.`);
}

// An insertion effect is cleaned up only by a real unmount, not by StrictMode or <Activity>. Older
// versions skip that cleanup in a hidden tree, but there a passive effect's cleanup says enough.
export const useMountedEffect = hasActivity ? useInsertionEffect : useCommitEffect;

export function newHolder(): Holder {
  return { lease: undefined, drafts: undefined, losses: 0, shared: undefined, source: undefined, id: undefined };
}

function draftFor(holder: Holder, wanted: Lease, by: object | undefined): Lease {
  const { open, parent, subject, modules, values } = wanted;
  for (const reference of holder.drafts ?? NONE) {
    const draft = reference.deref();
    if (draft?.free && draft.matches(open, parent, subject, modules, values)) return draft;
  }
  // A mounted component finds its own drafts again, and one that keeps losing has to stop competing.
  let lease = holder.lease?.holder === holder || holder.losses > 1 ? undefined : unpark(wanted, by);
  if (!lease) {
    open((lease = wanted), by);
    if (lease.owner) watchForAbandonment(lease);
    if (process.env.NODE_ENV !== 'production') noteOpened(lease);
  }
  if (holder.lease) holder.drafts = [...(holder.drafts ?? NONE).filter((draft) => draft.deref()), new WeakRef(lease)];
  else holder.lease = lease;
  return lease;
}

/**
 * The component's lease for this key: the one that it has, a draft of its own, a parked one or a new one.
 * `by` is what identifies the caller across retries.
 */
export function leaseFor(
  holder: Holder,
  open: Opener,
  parent: Lease | undefined,
  subject: unknown,
  modules: readonly unknown[],
  values: readonly Provided[],
  by?: object,
): Lease {
  const { lease } = holder;
  if (!lease?.matches(open, parent, subject, modules, values)) {
    return draftFor(holder, new Lease(open, parent, subject, modules, values), by);
  }
  if (process.env.NODE_ENV !== 'production' && lease.holder) noteKept(holder);
  if (holder.drafts) for (const draft of holder.drafts) doubt(draft.deref());
  return lease;
}

function claim(lease: Lease, holder: Holder): () => void {
  if (!lease.holder) {
    if (process.env.NODE_ENV !== 'production') noteCommit(lease, holder);
    lease.claim(holder);
    stopWatching(lease);
    leaveParking(lease);
  }
  return lease.retain();
}

function show(lease: Lease, holder: Holder, reset: Reset): ReturnType<EffectCallback> {
  // Two identical siblings took one parked lease, and the other one committed first.
  if (lease.holder !== holder) return reset({ ...newHolder(), losses: holder.losses + 1 });
  const { owner, used } = lease;
  lease.used = undefined;
  for (const cell of used ?? NONE) cell.wake();
  wakeStrays();
  owner?.show();
  return owner?.hide.bind(owner);
}

type Reset = (holder: Holder) => void;

/**
 * Keeps `lease` until the component has let go of it for good. Without a holder it is the lease of the
 * scope above, which must outlast a hidden component that has not been given the next one yet.
 */
export function useHold(lease: Lease, holder?: Holder, reset?: Reset): void {
  const { retain, deps } = lease;
  useMountedEffect(holder ? () => claim(lease, holder) : retain, deps);
  useCommitEffect(holder && reset ? () => show(lease, holder, reset) : wakeStrays, deps);
  // Passive cleanups run last, so the services are still there for all the effects below.
  // oxlint-disable-next-line react/exhaustive-deps
  useEffect(retain, deps);
}

/** Gives the component a lease for this key, the same one for as long as the key stays the same. */
export function useLease(
  open: Opener,
  parent: Lease | undefined,
  subject: unknown,
  modules: readonly unknown[],
  values: readonly Provided[],
  by?: object,
): Lease {
  const [holder, reset] = useState(newHolder);
  const lease = leaseFor(holder, open, parent, subject, modules, values, by);
  useHold(lease, holder, reset);
  return lease;
}

/** Passes live values on to their stores at each commit. */
export function useLiveValues({ owner }: Lease, values: readonly Provided[]): void {
  useCommitEffect(() => {
    values.forEach(({ live, value, equals }, index) => {
      if (live) (owner?.values[index] as LiveStore | undefined)?.set(value, equals);
    });
  });
}
