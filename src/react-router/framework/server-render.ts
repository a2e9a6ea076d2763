import { createContext, createElement, useContext, type ReactNode } from 'react';
import * as Router from 'react-router';
import type { Params, UIMatch } from 'react-router';
import { addPassThrough, inBackground, ownerOf, scopeOf, type ServiceScope } from '../../core/internal.js';
import { useProvider } from '../../react/internal.js';
import { Holder } from '../../routing/holder.js';
import { RouterScopes, type KeptScope, type ScopeRequest } from '../../routing/kept-scope.js';
import { LendScope } from '../../routing/lend-scope.js';
import { initialValues, requestFor } from '../route-scope.js';
import { isRouterThrow } from '../router-throws.js';
import { labelOf, notOpenIn, scopeIn, type Declared } from './declarations.js';
import { missingLine } from './missing-lines.js';
import { useRouteId, useRouteModules } from './router-internals.js';
import { requestWith, type ServerRequest } from './server-request.js';

/*
 * A server's render has scopes of its own, apart from those of its loaders. They are made as the browser will make
 * them, from the same root and the same loader data, so that both render the same.
 */

/** How long a render lasts if no middleware sees its response. React Router's default gives up after six seconds. */
const UNWATCHED_RENDER_MS = 10_000;

interface Render {
  readonly root: ServiceScope;
  readonly holder: Holder;
  readonly request: ServerRequest | undefined;
}

const RenderContext = /* @__PURE__ */ createContext<Render | undefined>(undefined);

/** React may render a component many times, so the scopes are kept by the page's parameters. */
const renders = /* @__PURE__ */ new WeakMap<Params, Render>();

function startRender(root: ServiceScope, params: Params): Render {
  const owner = ownerOf(root);
  const request = requestWith(params);
  // No middleware runs for a URL that matches no route, or for the shell of an SPA.
  addPassThrough(owner, isRouterThrow);
  if (request) request.own(owner);
  else inBackground(() => owner.disposeAndReport(), UNWATCHED_RENDER_MS);
  const render = { root: scopeOf(owner), holder: new Holder(new RouterScopes(owner)), request };
  renders.set(params, render);
  return render;
}

export function ServerRoot({ create, children }: { create: () => ServiceScope; children?: ReactNode }): ReactNode {
  const params = Router.useMatches()[0]?.params ?? {};
  const above = useContext(RenderContext);
  const render = above ?? renders.get(params) ?? startRender(create(), params);
  return useProvider({
    scope: render.root,
    children: createElement(RenderContext.Provider, { value: render }, children),
  });
}

interface RouteProps {
  readonly declared: Declared;
  readonly standsIn: boolean;
  readonly children?: ReactNode;
}

export function ServerRoute({ declared, standsIn, children }: RouteProps): ReactNode {
  const render = useContext(RenderContext);
  const [id, matches, modules] = [useRouteId(), Router.useMatches(), useRouteModules()];
  if (!render) throw missingLine(`${labelOf(declared)} has no root scope above it.`, 'layout');

  // Scopes nest by `clientMiddleware`, as in the browser, whether or not the routes above wrap a component.
  const lineage: Declared[] = [];
  let scope: KeptScope | undefined;
  for (const match of matches.slice(0, matches.findIndex((each) => each.id === id) + 1)) {
    const own = scopeIn(modules[match.id]?.clientMiddleware, lineage, match.id);
    if (!own) continue;
    lineage.push(own);
    scope = render.holder.open(scope, seededRequest(own, match));
  }
  if (!standsIn) {
    if (!lineage.includes(declared)) throw notOpenIn(id, declared);
    if (!render.request) throw missingLine(`${labelOf(declared)} would outlast the response.`, 'requestScope');
    if (scope?.failure) throw render.request.fail(scope.failure.error);
  }
  return createElement(LendScope, { scope }, children);
}

function seededRequest(declared: Declared, { params, loaderData }: UIMatch): ScopeRequest {
  const request = requestFor(declared, declared, params);
  return { ...request, contents: () => ({ ...request.contents(), initial: initialValues(declared, loaderData) }) };
}
