import { createElement, Fragment, type ReactElement, type ReactNode } from 'react';
import { hydration, type Provided } from '../../core/internal.js';
import type { Caller } from '../handles/caller.js';
import type { Handle } from '../handles/handle.js';
import { useLiveValues } from '../handles/live-values.js';
import { useCommitEffect } from '../handles/mounting.js';
import { ScopeContext, useRetain } from '../handles/use-handle.js';
import type { CommitFirst } from '../parking/repeats.js';
import { hasActivity } from '../react-internals.js';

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

/** Stands for the children of a scope that commits first, and renders that scope again before the paint. */
function AfterCommit({ caller, done }: { caller: Caller; done: CommitFirst }): null {
  useCommitEffect(() => {
    caller.isMounted = true;
    done();
    caller.setBox?.({ current: caller });
  });
  return null;
}

/** Holds `handle`, and makes it the nearest scope of `children`. Live values come first, so the effects below see them. */
export function useScopeElement(
  caller: Caller,
  handle: Handle | CommitFirst,
  values: readonly Provided[],
  children: ReactNode,
): ReactElement {
  const commitsFirst = typeof handle === 'function';
  useRetain(commitsFirst ? undefined : handle, caller);
  if (commitsFirst) return createElement(AfterCommit, { caller, done: handle });
  const start =
    (values.some(({ live }) => live) || notesStoresEarly(handle)) && createElement(StartOfScope, { handle, values });
  // The key keeps the children's state when the start comes and goes. In a server's HTML, that would change their useId().
  const element = createElement(ScopeContext.Provider, { key: 'scope', value: handle }, children);
  return start || caller.serverId !== undefined ? createElement(Fragment, null, start, element) : element;
}
