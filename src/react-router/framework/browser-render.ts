import { createContext, createElement, useContext, type ReactNode } from 'react';
import { scopeOf } from '../../core/internal.js';
import { useProvider } from '../../react/container-provider.js';
import { RouterPage, ScopedRoute } from '../elements.js';
import type { BrowserRouter } from './browser-router.js';
import { labelOf, notOpenIn, type Declared } from './declarations.js';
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

/** The routes in which each scope has been found. A hot update shows the old component in the new scope for a moment. */
const foundIn = /* @__PURE__ */ new WeakMap<Declared, Set<string>>();

export function BrowserRoute({ declared, standsIn, children }: RouteProps): ReactNode {
  const browser = useContext(RouterContext);
  const id = useRouteId();
  if (!browser) throw missingLine(`${labelOf(declared)} has no root scope above it.`, 'layout');
  const node = browser.routes.get(id);
  const found = foundIn.get(declared) ?? new Set();
  if (node?.lineage().some(({ scope }) => scope === declared)) foundIn.set(declared, found.add(id));
  if (!node || !(found.has(id) || standsIn)) throw notOpenIn(id, declared);
  const failure = browser.failureOf(browser.tracker.loadedWith(node));
  if (failure && !standsIn) throw failure.error;
  return createElement(ScopedRoute, { tracker: browser.tracker, node, standsIn }, children);
}
