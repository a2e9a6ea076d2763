import { useContext, useEffect } from 'react';
import type { Owner } from '../core/internal.js';
import { ScopeContext } from '../react/internal.js';

const warnedOf = /* @__PURE__ */ new WeakSet<Owner>();

function warnOnce(root: Owner): void {
  if (warnedOf.has(root)) return;
  warnedOf.add(root);
  console.warn(
    'scopewell: The <ContainerProvider> around the router has another root scope than the router, so loaders and ' +
      "components may get different instances. Give it the router's root: <ContainerProvider scope={root}>.",
  );
}

/** Warns once if the provider around a router shows another root than the one that its loaders use. */
export function useRootCheck(root: Owner | undefined): void {
  const shown = useContext(ScopeContext)?.owner;
  const differs = !!root && !!shown && shown.shape.tree !== root.shape.tree;
  useEffect(() => {
    if (process.env.NODE_ENV !== 'production' && differs) warnOnce(root);
  }, [differs, root]);
}
