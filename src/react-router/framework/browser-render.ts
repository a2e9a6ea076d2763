import { createContext, createElement, useContext, type ReactNode } from 'react';
import { scopeOf } from '../../core/internal.js';
import { useProvider } from '../../react/internal.js';
import { RouterPage, ScopedRoute } from '../elements.js';
import type { BrowserRouter } from './browser-router.js';
import { labelOf, notOpenIn, type Declared } from './declarations.js';
import { isSameScope, reloadsForEdit } from './hot-update.js';
import { missingLine } from './missing-lines.js';
import { useRouteId } from './router-internals.js';

const RouterContext = /* @__PURE__ */ createContext<BrowserRouter | undefined>(undefined);

export function BrowserRoot({ browser, children }: { browser: BrowserRouter; children?: ReactNode }): ReactNode {
  const { scopes, pages } = browser.tracker;
  const page = createElement(RouterPage, { pages }, children);
  return useProvider({
    scope: scopeOf(scopes.root),
    children: createElement(RouterContext.Provider, { value: browser }, page),
  });
}

interface RouteProps {
  readonly declared: Declared;
  readonly standsIn: boolean;
  readonly children?: ReactNode;
}

export function BrowserRoute({ declared, standsIn, children }: RouteProps): ReactNode {
  const browser = useContext(RouterContext);
  const id = useRouteId();
  const node = browser?.routes.get(id);
  if (!browser || !node || !(standsIn || node.lineage().some(({ scope }) => isSameScope(scope, declared)))) {
    if (reloadsForEdit()) return null;
    throw browser ? notOpenIn(id, declared) : missingLine(`${labelOf(declared)} has no root scope above it.`, 'layout');
  }
  return createElement(ScopedRoute, { tracker: browser.tracker, node, standsIn }, children);
}
