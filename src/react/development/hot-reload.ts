import { useMemo, useRef } from 'react';
import { askerIn, idsOf, isId, lookUp, nameOf, type Owner, type Shape, type Tree } from '../../core/internal.js';
import type { Handle } from '../handles/handle.js';

// Development only: every call to this file sits behind a check of NODE_ENV.
// oxlint-disable react/refs -- the previous render's id is what tells an edit

/** The trees in which a router has replaced scopes for an edit, which it does apart from Fast Refresh. */
export const editedTrees: WeakSet<Tree> = /* @__PURE__ */ new WeakSet();

/** `id`, or the one of its name that `shape` has from another version of the edited file. */
function versionIn<I>(shape: Shape, id: I): I {
  if (!editedTrees.has(shape.tree) || !isId(id) || lookUp(askerIn(shape), id).length) return id;
  const ids = shape.lineage().flatMap(idsOf);
  return (ids.find((other) => nameOf(other) === nameOf(id)) as I | undefined) ?? id;
}

/**
 * A hot update can reach a component before the scope above it, which then does not know the edited
 * class yet. Until that scope is replaced, the component keeps asking for the old one.
 */
export function useIdUntilScopeReloads<I>(parent: Handle, id: I): I {
  const last = useRef<{ parent: Handle; id: I }>(undefined);
  // Only Fast Refresh runs a memo again.
  const wasRefreshed = useMemo(() => !!last.current, []);
  const old = wasRefreshed && last.current?.parent === parent ? last.current.id : id;
  const isEdited = old !== id && isId(old) && isId(id) && nameOf(old) === nameOf(id);
  if (isEdited && !lookUp(askerIn((parent.owner as Owner).shape), id).length) return old;
  last.current = { parent, id };
  return versionIn((parent.owner as Owner).shape, id);
}

/** React commits a hot update from inside this function, and gives no other sign of one. */
export function isHotUpdate(): boolean {
  const errors = Error as { stackTraceLimit?: number | undefined };
  const { stackTraceLimit } = errors;
  errors.stackTraceLimit = 50;
  const { stack } = new Error();
  errors.stackTraceLimit = stackTraceLimit;
  return !!stack?.includes('scheduleRefresh');
}
