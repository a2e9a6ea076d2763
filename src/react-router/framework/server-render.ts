import { createElement, type ReactNode } from 'react';
import type { Params, UIMatch } from 'react-router';
import { addPassThrough, inBackground, ownerOf, type Owner, type ServiceScope } from '../../core/internal.js';
import { Holder } from '../../routing/holder.js';
import { RouterScopes, type KeptScope, type ScopeRequest } from '../../routing/kept-scope.js';
import { LendScope } from '../../routing/lend-scope.js';
import { initialValues, requestFor } from '../route-scope.js';
import { isRouterThrow } from '../router-throws.js';
import { labelOf, notOpenIn, scopeIn, type Declared } from './declarations.js';
import { missingLine } from './missing-lines.js';
import type { Place, Side } from './render.js';
import { requestWith, type ServerRequest } from './server-request.js';

/** How long a render lasts if no middleware sees its response. React Router's default gives up after six seconds. */
const UNWATCHED_RENDER_MS = 10_000;

/**
 * A server's render has scopes of its own, apart from those of its loaders. They are made as the browser will make
 * them, from the same root and the same loader data, so that both render the same.
 */
class ServerRender implements Side {
  readonly root: Owner;
  readonly #holder: Holder;
  readonly #request: ServerRequest | undefined;

  constructor(root: Owner, request: ServerRequest | undefined) {
    this.root = root;
    this.#holder = new Holder(new RouterScopes(root));
    this.#request = request;
    addPassThrough(root, isRouterThrow);
    // No middleware runs for a URL that matches no route, or for the shell of an SPA.
    if (request) request.own(root);
    else inBackground(() => root.disposeAndReport(), UNWATCHED_RENDER_MS);
  }

  lend({ declared, routeId, matches, modules, standsIn }: Place, children: ReactNode): ReactNode {
    // Scopes nest by `clientMiddleware`, as in the browser, whether or not the routes above wrap a component.
    const lineage: Declared[] = [];
    let scope: KeptScope | undefined;
    for (const match of matches.slice(0, matches.findIndex(({ id }) => id === routeId) + 1)) {
      const own = scopeIn(modules[match.id]?.clientMiddleware, lineage, match.id);
      if (!own) continue;
      lineage.push(own);
      scope = this.#holder.open(scope, seededRequest(own, match));
    }
    if (!standsIn) {
      if (!lineage.includes(declared)) throw notOpenIn(routeId, declared);
      if (!this.#request) throw missingLine(`${labelOf(declared)} would outlast the response.`, 'requestScope');
      if (scope?.failure) throw this.#request.fail(scope.failure.error);
    }
    return createElement(LendScope, { scope }, children);
  }
}

/** React may render a component many times, so the scopes are kept by the page's parameters. */
const renders = /* @__PURE__ */ new WeakMap<Params, Side>();

export function renderOf(params: Params, create: () => ServiceScope): Side {
  const render = renders.get(params) ?? new ServerRender(ownerOf(create()), requestWith(params));
  renders.set(params, render);
  return render;
}

function seededRequest(declared: Declared, { params, loaderData }: UIMatch): ScopeRequest {
  const request = requestFor(declared, declared, params);
  return { ...request, contents: () => ({ ...request.contents(), initial: initialValues(declared, loaderData) }) };
}
