import type { Params } from 'react-router';
import {
  inBackground,
  addPassThrough,
  checkFunction,
  ownerOf,
  type Owner,
  type ServiceScope,
} from '../../core/internal.js';
import { KeptScope, RouterScopes } from '../../routing/kept-scope.js';
import { requestFor } from '../route-scope.js';
import { isRouterThrow } from '../router-throws.js';
import { reportUntakenParams } from './data-mode-modules.js';
import { labelOf, markMiddleware, type Declared } from './declarations.js';
import { offerToHandlers, type HandlerScopes } from './handler-scopes.js';
import { missingLine } from './missing-lines.js';
import { untilStreamed } from './response.js';
import type { HandlerArgs, ScopeMiddleware } from './types.js';

/** React Router stops waiting for an action when its visitor leaves, and tells nobody when that action returns. */
const ABANDONED_ACTION_MS = 30_000;

/** The scopes of one request on a server. They all end together. */
export class ServerRequest implements HandlerScopes {
  readonly root: Owner;
  readonly routes: Map<Declared, KeptScope> = new Map();
  readonly #roots: Owner[] = [];
  #hasEnded = false;

  constructor(root: Owner) {
    this.root = root;
    this.own(root);
  }

  /** Disposes `root` when the request ends. */
  own(root: Owner): void {
    addPassThrough(root, isRouterThrow);
    this.#roots.push(root);
    if (this.#hasEnded) this.end();
  }

  /** Middleware runs from the outermost route inwards, so a route's scope is a child of the one opened last. */
  open(declared: Declared, params: Params): void {
    if (this.routes.has(declared)) return;
    const parent = [...this.routes.values()].at(-1);
    const request = requestFor(declared, declared, params);
    this.routes.set(declared, new KeptScope(new RouterScopes(this.root), parent, request));
  }

  /** For an end that nothing announces. The timer keeps no process alive. */
  endAfter(ms: number): void {
    inBackground(this.end, ms);
  }

  readonly end = (): void => {
    this.#hasEnded = true;
    for (const root of this.#roots.splice(0).reverse()) root.disposeAndReport();
  };
}

/** By their `context`, and by their `params`: that object is the one thing that both middleware and a render get. */
const requests = /* @__PURE__ */ new WeakMap<object, ServerRequest>();

/** The request whose page is being rendered, unless no middleware has run for it. */
export function requestWith(params: Params): ServerRequest | undefined {
  return requests.get(params);
}

export function openOnServer({ context, params }: HandlerArgs, declared: Declared): void {
  const request = requests.get(context);
  if (!request) throw missingLine(`${labelOf(declared)} has no request scope above it.`, 'requestScope');
  request.open(declared, params);
}

function onAbort(signal: AbortSignal, end: () => void): void {
  if (signal.aborted) end();
  else signal.addEventListener('abort', end);
}

/**
 * Middleware for the root route, in React Router's framework mode. It gives the server's loaders and actions the
 * scope that `create` makes for their request, and disposes it when the response has been streamed, has failed or
 * is aborted.
 *
 * @example
 * export const middleware = [requestScope(() => createRootScope({ modules: [app, database] }))];
 */
export function requestScope<Args extends HandlerArgs = HandlerArgs>(
  create: (args: Args) => ServiceScope | Promise<ServiceScope>,
): ScopeMiddleware<Args> {
  checkFunction(create, 'The argument of requestScope(), such as () => createRootScope(…),');

  async function middleware<Result>(args: Args, next: () => Promise<Result>): Promise<Result> {
    const { request, context, params } = args;
    const scopes = new ServerRequest(ownerOf(await create(args)));
    requests.set(context, scopes).set(params, scopes);
    offerToHandlers(context, scopes);
    // Nobody wants what an aborted load gives. An action has to finish what it changes.
    const isSubmission = request.method !== 'GET' && request.method !== 'HEAD';
    if (!isSubmission) onAbort(request.signal, scopes.end);
    const isAbandoned = (): boolean => isSubmission && request.signal.aborted;
    try {
      const response = (await next()) as Response;
      if (response.status === 500) reportUntakenParams();
      if (isAbandoned()) return response as Result;
      onAbort(request.signal, scopes.end);
      return untilStreamed(response, request, scopes.end) as Result;
    } catch (error) {
      if (!isAbandoned()) scopes.end();
      throw error;
    } finally {
      if (isAbandoned()) scopes.endAfter(ABANDONED_ACTION_MS);
    }
  }
  return markMiddleware(middleware, 'request');
}
