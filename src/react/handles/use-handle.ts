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
import { ignore, NONE, passLiveValues, ServiceError, twoCopiesHint, type Provided } from '../../core/internal.js';
import { noteCommit, noteKept } from '../development/warnings.js';
import { disposeWhenCollected, leaveParking, locate, parkOpened, parkSoon, takeBack } from '../parking/parking.js';
import type { CommitFirst } from '../parking/repeats.js';
import { forgetLastFind, hasActivity, type ReactRoot } from '../react-internals.js';
import { noteResult, subscribeToNothing } from '../stores/hydration.js';
import { Caller, type CallerBox } from './caller.js';
import { Handle, type Opener, type ScopeDetails } from './handle.js';
import { useCommitEffect, wakeStrays } from './mounting.js';

// Some hooks here are called behind a flag of the caller's. Each flag is set by the component's first render and never
// changes, so the order of its hooks does not either, and the many callers that need none of them pay nothing.
// oxlint-disable react/rules-of-hooks, react/refs, react/immutability, react/globals

/** Holds the handle of the nearest provider or scope. */
export const ScopeContext: Context<Handle | undefined> = createContext<Handle | undefined>(undefined);

/** The contexts of all the copies of this library that are loaded. */
const contexts = ((globalThis as Record<symbol, (typeof ScopeContext)[]>)[Symbol.for('scopewell.contexts')] ??= []);
contexts.push(ScopeContext);

/** The handle of the nearest provider or scope. */
export function useParent(user: string): Handle {
  const parent = useContext(ScopeContext);
  if (parent) return parent;
  const hint = contexts.some((context) => useContext(context)) ? twoCopiesHint() : '';
  throw new ServiceError(
    'NO_PROVIDER',
    `${user} has no provider above it. Wrap the app in <ContainerProvider>.${hint}`,
  );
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

/** Once a provider has set this, every caller asks React for an id, on the server and in the browser alike. */
let hasServerHtml = false;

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

/** The state of a scope, which renders itself again after it has committed first. */
export function useCallerState(): Caller {
  const state = useState(firstBox);
  const caller = state[0].current;
  caller.setBox = state[1];
  useServerId(caller);
  return caller;
}

/** The state of a provider. */
export function useProviderCaller(reactRoot: ReactRoot | undefined): Caller {
  if (useIsServerHtml()) hasServerHtml = true;
  const caller = useCallerState();
  caller.reactRoot = reactRoot;
  return caller;
}

/** Takes back a parked handle that serves for `wanted`, or opens that. */
function obtain(wanted: Handle, isServerHtml: boolean): Handle | CommitFirst {
  const hasPlace = locate(wanted);
  // A mounted scope would lose its children's state, and a server's HTML has the children in it.
  const canCommitFirst = !!wanted.details && !wanted.caller.isMounted && !isServerHtml;
  if (!hasPlace && canCommitFirst) return ignore;
  const found = hasPlace ? takeBack(wanted) : undefined;
  if (found instanceof Handle) return found;
  const commitFirst = found?.noteMiss(wanted, canCommitFirst);
  if (commitFirst) return commitFirst;
  wanted.open(wanted);
  if (hasPlace) parkSoon(wanted);
  else if (!isServerHtml) disposeWhenCollected(wanted);
  // Only the commit of a parked handle ends the count at its position.
  if (found) parkOpened();
  return wanted;
}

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
  const isServerHtml = !!details && caller.serverId !== undefined && useIsServerHtml();
  if (!open) return undefined;
  let { handle } = caller;
  if (handle?.matches(open, parent, subject, modules, values)) {
    if (process.env.NODE_ENV !== 'production' && handle.isCommitted) noteKept(caller);
  } else {
    const given = obtain(new Handle(caller, open, parent, subject, modules, values, details), isServerHtml);
    handle = given instanceof Handle ? given : undefined;
    // StrictMode, or state that is set in render, calls the component again with this caller.
    if (!caller.isMounted) caller.handle = handle;
    if (!handle) return given;
  }
  if (!handle.isCommitted && handle.values !== values && handle.owner) passLiveValues(handle.owner.slots, values);
  return handle;
}

function claim(this: Caller, handle: Handle | undefined = this.handle): ReturnType<EffectCallback> {
  this.isMounted = true;
  this.fiber &&= undefined;
  forgetLastFind();
  if (handle && !handle.isCommitted) {
    if (process.env.NODE_ENV !== 'production') noteCommit(handle, this);
    if (handle.ticket ?? !handle.parent) leaveParking(handle);
    if (!handle.details) noteResult(handle);
    handle.commit(this);
  }
  this.handle = handle;
  return handle?.retain();
}

/** The effect that commits `handle`. A caller nearly always has it already, and a bound argument would cost an array. */
function claimOf(caller: Caller, handle: Handle | undefined): EffectCallback {
  return handle === caller.handle ? claim.bind(caller) : claim.bind(caller, handle);
}

function show(this: Caller): ReturnType<EffectCallback> {
  const { handle } = this;
  if (!handle) return undefined;
  const { owner, used } = handle;
  if (used) {
    handle.used = undefined;
    for (const cell of used) cell.wake();
  }
  wakeStrays();
  owner?.show();
  return owner?.hide.bind(owner);
}

/**
 * Keeps the caller's `own` handle until the component has let go of it for good. With none it keeps the scope
 * `above`, which must outlast a hidden component that has not been given the next one yet.
 */
export function useRetain(own: Handle | undefined, caller?: Caller, above?: Handle): void {
  const { retain = ignore, deps = NO_HANDLE } = own ?? above ?? {};
  // A scope that commits first has neither, and still has to learn that it is mounted.
  useMountedEffect(own || !above ? claimOf(caller as Caller, own) : retain, deps);
  useCommitEffect(own ? show.bind(caller as Caller) : wakeStrays, deps);
  // Passive cleanups run last, so the services are still there for all the effects below.
  // oxlint-disable-next-line react/exhaustive-deps
  useEffect(retain, deps);
}

const NO_HANDLE = [undefined];

/** Gives the component a handle for this key, the same one for as long as the key stays the same. */
export function useHandle(
  open: Opener,
  parent: Handle | undefined,
  subject: unknown,
  caller: Caller = useCaller(),
): Handle {
  const handle = useHandleOf(caller, open, parent, subject, NONE, NONE) as Handle;
  useRetain(handle, caller);
  return handle;
}
