import { createContext, createElement, useContext, type ReactNode } from 'react';
import * as Router from 'react-router';
import type { UIMatch } from 'react-router';
import { scopeOf, type Owner } from '../../core/internal.js';
import { useProvider } from '../../react/internal.js';
import { labelOf, type Declared } from './declarations.js';
import { reloadsForEdit } from './hot-update.js';
import { missingLine } from './missing-lines.js';
import { useRouteId, useRouteModules } from './router-internals.js';
import type { RouteModules } from './types.js';

/** Where a wrapped component is. */
export interface Place {
  readonly declared: Declared;
  readonly routeId: string;
  readonly matches: readonly UIMatch[];
  readonly modules: RouteModules;
  /** An error boundary has to show even if the scope cannot be opened. */
  readonly standsIn: boolean;
}

/** What gives wrapped components their scopes: a `BrowserRouter`, or a `ServerRender`. */
export interface Side {
  readonly root: Owner;
  lend(place: Place, children: ReactNode): ReactNode;
}

const SideContext = /* @__PURE__ */ createContext<Side | undefined>(undefined);

export function RootProvider({ side, children }: { side: Side; children?: ReactNode }): ReactNode {
  return useProvider({
    scope: scopeOf(side.root),
    children: createElement(SideContext.Provider, { value: side }, children),
  });
}

/** One component for every definition, so that a hot update remounts nothing. */
export function Route({ declared, children }: { declared: Declared; children?: ReactNode }): ReactNode {
  const side = useContext(SideContext);
  const standsIn = (Router.useRouteError() ?? undefined) !== undefined;
  const place = { declared, routeId: useRouteId(), matches: Router.useMatches(), modules: useRouteModules(), standsIn };
  if (side) return side.lend(place, children);
  if (reloadsForEdit()) return null;
  throw missingLine(`${labelOf(declared)} has no root scope above it.`, 'layout');
}
