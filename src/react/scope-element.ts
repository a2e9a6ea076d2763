import { createElement, Fragment, type ReactElement, type ReactNode } from 'react';
import { inBackground, hydration, type Provided } from '../core/internal.js';
import type { Caller } from './caller.js';
import type { Handle } from './handle.js';
import { useLiveValues } from './live-values.js';
import { useCommitEffect } from './mounting.js';
import { hold, startAgain } from './parking.js';
import { hasActivity } from './react-state.js';
import type { Spot } from './spots.js';
import { ScopeContext, useCheckBeforeCommit, useRetain, type CommitFirst } from './use-handle.js';
import { RETRY_WINDOW_MS } from './waiting.js';

// What a provider or a scope renders.
// oxlint-disable react/immutability -- callers and handles are mutable records, not React state

/** Without insertion effects that we can use, a scope commits after its children's layout effects, which may change stores. */
function notesStoresEarly({ isCommitted }: Handle): boolean {
  return !hasActivity && !isCommitted && !!hydration.watcher;
}

/** Its effects run before those of the scope's children. */
function StartOfScope({ handle, values }: { handle: Handle; values: readonly Provided[] }): null {
  useCommitEffect(() => {
    if (handle.owner && notesStoresEarly(handle)) hydration.watcher?.committing(handle.owner);
  }, [handle]);
  useLiveValues(handle, values);
  return null;
}

/** React 19 does not get this far if it drops the scope's render, and StrictMode's second call comes before it. */
function EndOfScope({ spot }: { spot: Spot }): null {
  hold(spot);
  return null;
}

/** Makes a scope render again, before the paint, once it has committed without its new children. */
function AfterCommit({ caller, done }: { caller: Caller; done: CommitFirst }): null {
  let hasCommitted = false;
  // A render in slices can look like a loop or like twins. Only one in a single task settles it.
  useCheckBeforeCommit(
    () => !hasCommitted,
    () => false,
  );
  useCommitEffect(() => {
    hasCommitted = caller.isMounted = caller.hasCommittedFirst = true;
    caller.oldChildren = undefined;
    startAgain();
    done();
    caller.renderAgain();
  });
  return null;
}

/** Old children may be waiting for something that the new ones do without, and React would then never render again. */
function giveUpIfStuck(caller: Caller): void {
  caller.oldChildren = 'tried';
  inBackground(() => {
    if (caller.oldChildren !== 'tried') return;
    caller.oldChildren = 'stuck';
    caller.renderAgain();
  }, RETRY_WINDOW_MS);
}

function isLive({ live }: Provided): boolean {
  return !!live;
}

/** Holds `handle`, and makes it the nearest scope of `children`. Live values come first, so the effects below see them. */
export function useScopeElement(
  caller: Caller,
  given: Handle | CommitFirst | undefined,
  values: readonly Provided[],
  children: ReactNode,
): ReactElement {
  const commitsFirst = typeof given === 'function';
  // A mounted scope that commits first shows what it showed, so its children keep their state.
  const handle = commitsFirst ? caller.handle : given;
  useRetain(handle, caller);
  let before: ReactNode;
  let after: ReactNode;
  if (commitsFirst) {
    if (handle && !caller.oldChildren) giveUpIfStuck(caller);
    after = createElement(AfterCommit, { caller, done: given });
  } else if (handle) {
    const { spot } = handle;
    handle.result = children;
    before = (values.some(isLive) || notesStoresEarly(handle)) && createElement(StartOfScope, { handle, values });
    if (spot && caller.checks) {
      // Twins that wait for a foreign promise would all take this one, and so load in turn.
      if (spot.loads ?? !spot.twins.areKnown) spot.heldAt = 0;
      after = createElement(EndOfScope, { spot });
    }
  }
  // The key keeps the children's state when siblings come and go. In a server's HTML, that would change their useId().
  const element = createElement(ScopeContext.Provider, { key: 'scope', value: handle }, handle?.result as ReactNode);
  return before || after || caller.serverId !== undefined
    ? createElement(Fragment, null, before, element, after)
    : element;
}
