import type { Params } from 'react-router';
import { addPassThrough, checkFunction, ignore, Owner, ownerOf, type ServiceScope } from '../../core/internal.js';
import { KeptScope, RouterScopes } from '../../routing/kept-scope.js';
import { slotsAfterAction } from '../after-action.js';
import { requestFor } from '../route-scope.js';
import { forServerRender, isRedirect, isRouterThrow } from '../router-throws.js';
import { labelOf, markMiddleware, type Declared } from './declarations.js';
import { offerToHandlers, type HandlerScopes } from './handler-scopes.js';
import { missingLine } from './missing-lines.js';
import { untilStreamed } from './response.js';
import { onAbort, Submission } from './submission.js';
import type { HandlerArgs, ScopeMiddleware } from './types.js';

/** The scopes of one request on a server. They all end together. */
export class ServerRequest implements HandlerScopes {
  readonly root: Owner;
  readonly routes: Map<Declared, KeptScope> = new Map();
  readonly submission: Submission | undefined;
  /** A redirect that the render has met. */
  redirect: unknown;
  readonly #args: HandlerArgs;
  readonly #roots: Owner[] = [];
  readonly #copies = new Map<Owner, Owner>();
  #hasEnded = false;

  constructor(root: Owner, args: HandlerArgs) {
    const { method, signal } = args.request;
    this.root = root;
    this.#args = args;
    addPassThrough(root, isRouterThrow);
    this.own(root);
    if (method !== 'GET' && method !== 'HEAD') {
      this.submission = new Submission(signal, () => [
        root,
        ...[...this.routes.values()].flatMap(({ owner }) => owner ?? []),
      ]);
    }
  }

  /** The loaders that follow an action get copies of its scopes. Middleware still finds what the action left. */
  ownerFor(args: HandlerArgs, owner: Owner): Owner {
    if (args !== this.#args) this.submission?.noteHandler();
    if (!this.submission || args.request.method !== 'GET') return owner;
    let copy = this.#copies.get(owner);
    if (!copy) {
      const isRoot = owner === this.root;
      copy = new Owner(owner.shape, isRoot ? owner.parent : this.ownerFor(args, owner.parent as Owner));
      copy.slots = slotsAfterAction(owner, this.submission.before);
      this.#copies.set(owner, copy);
      if (isRoot) this.own(copy);
    }
    return copy;
  }

  /** Disposes `root` when the request ends. */
  own(root: Owner): void {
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

  /** Gives what the render throws for a scope that failed. React Router would send a redirect without its headers. */
  fail(error: unknown): unknown {
    if (isRedirect(error)) this.redirect = error;
    return forServerRender(error);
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
    const scopes = new ServerRequest(ownerOf(await create(args)), args);
    requests.set(context, scopes).set(params, scopes);
    offerToHandlers(context, scopes);
    // Nobody wants what an aborted load gives. An action has to finish what it changes.
    if (!scopes.submission) onAbort(request.signal, scopes.end);
    try {
      const response = (await next()) as Response;
      if (scopes.redirect) {
        response.body?.cancel().catch(ignore);
        throw scopes.redirect;
      }
      return untilStreamed(response, request, scopes.end) as Result;
    } catch (error) {
      scopes.end();
      throw error;
    } finally {
      scopes.submission?.finish();
      onAbort(request.signal, scopes.end);
    }
  }
  return markMiddleware(middleware, 'request');
}
