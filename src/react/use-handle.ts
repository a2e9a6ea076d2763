import {
  createContext,
  useContext,
  useEffect,
  useId,
  useInsertionEffect,
  useRef,
  useState,
  useSyncExternalStore,
  type Context,
  type EffectCallback,
} from 'react';
import { ignore, NONE, ServiceError, type Provided } from '../core/internal.js';
import { Caller, type CallerBox } from './caller.js';
import { countEcho, noteShown, watchForRetry } from './echoes.js';
import { Handle, type Opener, type ScopeDetails } from './handle.js';
import { noteResult, subscribeToNothing } from './hydration.js';
import { useCommitEffect, wakeStrays } from './mounting.js';
import { leaveParking, obtain, startAgain } from './parking.js';
import { hasActivity } from './react-state.js';
import { hideAndWatch, noteBoundaries } from './stalls.js';
import { expire, RETRY_WINDOW_MS } from './waiting.js';
import { noteCommit, noteGiven, noteKept } from './warnings.js';

// Some hooks here are called behind a flag of the caller's. Each flag is set by the component's first render and never
// changes, so the order of its hooks does not either, and the many callers that need none of them pay nothing.
// oxlint-disable react/rules-of-hooks, react/refs, react/immutability, react/globals

/** Holds the handle of the nearest provider or scope. */
export const ScopeContext: Context<Handle | undefined> = createContext<Handle | undefined>(undefined);

/** The handle of the nearest provider or scope. */
export function useParent(user: string): Handle {
  const parent = useContext(ScopeContext);
  if (parent) return parent;
  throw new ServiceError('NO_PROVIDER', `${user} has no provider above it. Wrap the app in <ContainerProvider>.`);
}

// An insertion effect is cleaned up only by a real unmount, not by StrictMode or <Activity>. Older
// versions skip that cleanup in a hidden tree, but there a passive effect's cleanup says enough.
export const useMountedEffect = hasActivity ? useInsertionEffect : useCommitEffect;

/** React asks for a server snapshot only on a server and in hydration. */
function useIsServerHtml(): boolean {
  let isServerHtml = false;
  useSyncExternalStore(subscribeToNothing, ignore, () => void (isServerHtml = true));
  return isServerHtml;
}

let hasServerHtml = false;

/** For a provider. From then on, every caller asks React for an id, on the server and in the browser alike. */
export function useServerHtmlWatch(): void {
  if (useIsServerHtml()) hasServerHtml = true;
}

function forServerHtml<C extends Caller>(caller: C): C {
  if (hasServerHtml) caller.serverId = '';
  return caller;
}

function useServerId(caller: Caller): void {
  if (caller.serverId !== undefined) caller.serverId = useId();
}

/** The state of a hook that never has to render its component again. */
export function useCaller<C extends Caller>(Kind: new () => C = Caller as new () => C): C {
  const caller = (useRef<C>(undefined).current ??= forServerHtml(new Kind()));
  useServerId(caller);
  return caller;
}

const firstBox = (): CallerBox => forServerHtml(new Caller());

/** A caller that can `renderAgain`. */
export function useCallerState(): Caller {
  const state = useState(firstBox);
  const caller = state[0].current;
  caller.setBox = state[1];
  useServerId(caller);
  return caller;
}

/**
 * After a render that it has spread over several tasks, React reads each store of the finished tree once more. If
 * one has changed, it renders again in one task, where a twin cannot be mistaken for a retry.
 */
export function useCheckBeforeCommit(isWrong: () => boolean, hasCommitted: () => boolean, handle?: Handle): void {
  let isRendered = false;
  // React drops the result of a render in which no snapshot has changed, so the snapshot is the handle.
  const check = (): unknown => {
    if (!isRendered || !isWrong()) return handle;
    if (!hasCommitted()) startAgain();
    return true;
  };
  useSyncExternalStore(subscribeToNothing, check, check);
  isRendered = true;
}

function useTwinCheck(caller: Caller, handle: Handle | undefined): void {
  const { spot } = handle ?? {};
  const isUnproven = spot && ((spot.isRetaken && spot.isUnchecked) || !!handle?.onStandIn);
  // After a commit, too, React renders again for a change: that is how the loser of a race gets a handle of its own.
  useCheckBeforeCommit(
    () => !!handle && (handle.caller !== caller || (!!isUnproven && !handle.isCommitted)),
    () => !!caller.isMounted,
    handle,
  );
}

/** What `useHandleOf` gives a scope that has to commit ahead of its children: a function to call when it has. */
export type CommitFirst = () => void;

/** The handle for this key: the one that the caller has, a parked one or a new one. None if there is no `open`. */
export function useHandleOf(
  caller: Caller,
  open: Opener | undefined,
  parent: Handle | undefined,
  subject: unknown,
  modules: readonly unknown[],
  values: readonly Provided[],
  details?: ScopeDetails,
): Handle | CommitFirst | undefined {
  const isHydrating = caller.serverId !== undefined && (caller.asksIfHydrating ??= !!open) && useIsServerHtml();
  if (parent?.caller.echoes) watchForRetry(parent);
  let handle: Handle | CommitFirst | undefined = open && caller.handle;
  if (!caller.isCorrecting && handle?.matches(open as Opener, parent, subject, modules, values)) {
    if (process.env.NODE_ENV !== 'production' && handle.isCommitted) noteKept(caller);
    // Before its first commit, a caller renders a second time under StrictMode.
    if (process.env.NODE_ENV !== 'production' && handle.spot) handle.spot.twins.areStrict = true;
    // This render has gone back to what came before the drafts. If React still wants one, it renders that again soon.
    if (caller.drafts?.size) expire([...caller.drafts], RETRY_WINDOW_MS);
  } else if (open) {
    const wanted = new Handle(caller, open, parent, subject, modules, values, details);
    if (handle?.isCommitted) countEcho(handle, wanted);
    handle = obtain(wanted, isHydrating ? caller.serverId : undefined);
    if (!caller.isMounted && !caller.handle && handle instanceof Handle) {
      const { spot } = (caller.handle = handle);
      caller.checks ??= !!spot && !spot.place && (handle !== wanted || !spot.isUnchecked);
    }
  }
  if (process.env.NODE_ENV !== 'production' && handle instanceof Handle) {
    noteBoundaries(handle);
    noteGiven(handle, values);
  }
  if (open) caller.checks ??= false;
  if (caller.checks) useTwinCheck(caller, handle instanceof Handle ? handle : undefined);
  return handle;
}

function claim(this: Caller, handle: Handle | undefined = this.handle): ReturnType<EffectCallback> {
  this.isMounted = true;
  if (handle && !handle.isCommitted) {
    if (process.env.NODE_ENV !== 'production') noteCommit(handle, this);
    if (handle.spot ?? !handle.parent) leaveParking(handle, this);
    if (this.isCorrecting && !handle.onStandIn) this.isCorrecting = false;
    this.oldChildren &&= undefined;
    if (!handle.details) noteResult(handle);
    handle.commit(this);
  }
  this.handle = handle?.caller === this ? handle : undefined;
  return handle?.retain();
}

/** The effect that commits `handle`. A caller nearly always has it already, and a bound argument would cost an array. */
function claimOf(caller: Caller, handle: Handle | undefined): EffectCallback {
  return handle === caller.handle ? claim.bind(caller) : claim.bind(caller, handle);
}

function show(this: Caller): ReturnType<EffectCallback> {
  const { handle } = this;
  if (!handle) return undefined;
  const { owner, used, onStandIn } = handle;
  noteShown(handle);
  if (onStandIn) {
    handle.onStandIn = undefined;
    onStandIn();
    // Values from state or a ref are stable from now on. Others never will be, so ask only once.
    if ((this.isCorrecting = !this.isCorrecting)) this.renderAgain();
  }
  if (used) {
    handle.used = undefined;
    for (const cell of used) cell.wake();
  }
  wakeStrays();
  owner?.show();
  if (process.env.NODE_ENV !== 'production') return hideAndWatch.bind(undefined, handle);
  return owner?.hide.bind(owner);
}

function showWithoutHandle(): void {
  noteShown();
  wakeStrays();
}

/**
 * Keeps the caller's `own` handle until the component has let go of it for good. With none it keeps the scope
 * `above`, which must outlast a hidden component that has not been given the next one yet.
 */
export function useRetain(own: Handle | undefined, caller?: Caller, above?: Handle): void {
  const { retain = ignore, deps = NO_HANDLE } = own ?? above ?? {};
  // A scope that commits first has neither, and still has to learn that it is mounted.
  useMountedEffect(own || !above ? claimOf(caller as Caller, own) : retain, deps);
  useCommitEffect(own ? show.bind(caller as Caller) : showWithoutHandle, deps);
  // Passive cleanups run last, so the services are still there for all the effects below.
  // oxlint-disable-next-line react/exhaustive-deps
  useEffect(retain, deps);
}

const NO_HANDLE = [undefined];

/** Gives the component a handle for this key, the same one for as long as the key stays the same. */
export function useHandle(open: Opener, parent: Handle | undefined, subject: unknown): Handle {
  const caller = useCaller();
  const handle = useHandleOf(caller, open, parent, subject, NONE, NONE) as Handle;
  useRetain(handle, caller);
  return handle;
}
