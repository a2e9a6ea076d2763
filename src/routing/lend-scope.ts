import {
  createContext,
  createElement,
  useCallback,
  useContext,
  useEffect,
  useState,
  useSyncExternalStore,
  type ReactNode,
} from 'react';
import { ignore, type Owner } from '../core/internal.js';
import { ScopeContext, useHandle, useMountedEffect, useParent, type Handle } from '../react/internal.js';
import type { KeptScope } from './kept-scope.js';

/** The route scope that the nearest `LendScope` shows. */
const LentContext = /* @__PURE__ */ createContext<KeptScope | undefined>(undefined);

/** What is above a route's element. */
interface Surroundings {
  readonly lent: KeptScope | undefined;
  /** React's nearest scope: the lent one, or a `<Scope>` inside it. */
  readonly outer: Handle | undefined;
}

interface Committed {
  readonly scope?: KeptScope | undefined;
  readonly above?: Surroundings;
  /** How many outdated scopes it has moved on from. */
  readonly generation: number;
}

/**
 * A page that is kept for an exit animation or in a hidden tab stays under a layout that moves on to another scope.
 * Such a page goes on seeing what was above it.
 */
function useSurroundings(scope: KeptScope | undefined): Surroundings & { generation: number } {
  const now: Surroundings = { lent: useContext(LentContext), outer: useContext(ScopeContext) };
  const [committed] = useState((): Committed => ({ generation: 0 }));
  const before = (scope && committed.scope === scope && committed.above) || now;
  const above = before.lent !== now.lent || before.outer?.owner === now.outer?.owner ? before : now;
  const generation = committed.generation + (committed.scope?.isOutdated ? 1 : 0);
  useMountedEffect(() => void Object.assign(committed, { scope, above, generation }));
  return { ...above, generation };
}

/** Only a handle that commits is ever ended, so only then may it hold the scope. */
function holdUntilEnd(handle: Handle, scope: KeptScope | undefined): void {
  if (scope && handle.end === ignore) handle.end = scope.hold();
}

function borrow(handle: Handle): void {
  handle.owner = handle.subject as Owner | undefined;
  handle.end = ignore;
}

/** React keeps a component's render before last. One more render lets the garbage collector have a scope that has gone. */
function useForgetting(hasScope: boolean): void {
  const [, setHasScope] = useState(hasScope);
  // oxlint-disable-next-line react/set-state-in-effect -- the render is the point
  useEffect(() => setHasScope(hasScope), [hasScope]);
}

/** Whether `scope` is outdated. The render that shows a store's new state anywhere else also learns of this. */
function useIsOutdated(scope: KeptScope | undefined): boolean {
  const subscribe = useCallback((listener: () => void) => scope?.subscribe(listener) ?? ignore, [scope]);
  const read = (): boolean => !!scope?.isOutdated;
  // React unsubscribes a hidden <Activity>, and would show it once more before it looks again.
  const [, setSeen] = useState<object>();
  useMountedEffect(() => subscribe(() => read() && setSeen({})), [subscribe]);
  return useSyncExternalStore(subscribe, read, read);
}

function useParentIfNeeded(isNeeded: boolean): void {
  // oxlint-disable-next-line react/rules-of-hooks -- it only reads a context, to throw
  if (isNeeded) useParent('A route with a scope');
}

export function useHasProvider(): boolean {
  return !!useContext(ScopeContext);
}

interface LendScopeProps {
  /** The route's scope or, for a route that has none, that of the nearest route above it. */
  readonly scope: KeptScope | undefined;
  readonly children?: ReactNode;
}

/**
 * Makes a route's scope the nearest one for `children`, and holds it while they are mounted, hidden or not.
 * If that scope is lent already, or there is none, they get React's nearest scope. The tree has one shape in
 * all cases, so that a change of scope remounts nothing. An outdated scope shows nothing, and no React state outlives it.
 */
export function LendScope({ scope: wanted, children }: LendScopeProps): ReactNode {
  const isOutdated = useIsOutdated(wanted?.open());
  // If it could not be opened, the nearest one above it stands in.
  const scope = isOutdated ? undefined : wanted?.lineage().findLast(({ failure }) => !failure);
  const { lent, outer, generation } = useSurroundings(scope);
  useParentIfNeeded(!!scope && !outer);
  const inherits = !scope || scope === lent;
  // An inherited scope is borrowed too, which keeps it alive and shown after the layout has let go of it.
  const handle = useHandle(borrow, outer, scope && (inherits ? outer?.owner : scope.owner));
  useMountedEffect(() => holdUntilEnd(handle, scope), [handle, scope]);
  // Between them, these two outlast every way of hiding a tree.
  useMountedEffect(() => scope?.markMounted(), [scope]);
  useEffect(() => scope?.markMounted(), [scope]);
  useForgetting(!!scope);
  return createElement(
    LentContext.Provider,
    { value: scope ?? lent },
    createElement(
      ScopeContext.Provider,
      { key: generation, value: inherits ? outer : handle },
      isOutdated ? null : children,
    ),
  );
}
