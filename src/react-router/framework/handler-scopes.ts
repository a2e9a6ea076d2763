import { NONE, scopeOf, wrongArgument, type Owner, type ServiceScope } from '../../core/internal.js';
import type { KeptScope } from '../../routing/kept-scope.js';
import { labelOf, type Declared } from './declarations.js';
import { isSameScope } from './hot-update.js';
import { missingLine } from './missing-lines.js';
import type { HandlerArgs } from './types.js';

/** The scopes that middleware has opened for the loaders or the action of one request. */
export interface HandlerScopes {
  readonly root: Owner;
  readonly routes: ReadonlyMap<Declared, KeptScope>;
  /** What the function that got `args` is given for `owner`, if not `owner` itself. */
  ownerFor?(args: HandlerArgs, owner: Owner): Owner;
}

/**
 * In the browser the key is the request: a navigation shares its `context` with the fetchers that it revalidates,
 * which have other parameters. On a server it is the `context`, since a loader there may get a copy of the request.
 */
const opened = /* @__PURE__ */ new WeakMap<object, HandlerScopes>();

export function offerToHandlers(key: object, scopes: HandlerScopes): void {
  opened.set(key, scopes);
}

/** The route scopes of a request in the browser. */
export function openFor(request: Request): HandlerScopes['routes'] | undefined {
  return opened.get(request)?.routes;
}

/** Keeps the scopes that are open for `request` until `work` is done. */
export async function whileHolding(request: Request, work: () => unknown): Promise<unknown> {
  const releases = [...(openFor(request)?.values() ?? NONE)].map((scope) => scope.hold());
  try {
    return await work();
  } finally {
    for (const release of releases.reverse()) release();
  }
}

function isInBrowser(args: HandlerArgs): boolean {
  return opened.has(args.request) || (!opened.has(args.context) && typeof document !== 'undefined');
}

function scopesFor(args: HandlerArgs): HandlerScopes {
  if (!args?.request || !args.context) {
    throw wrongArgument('of()', 'the whole first argument of a loader, an action or a middleware', args);
  }
  const scopes = opened.get(args.request) ?? opened.get(args.context);
  if (scopes) return scopes;
  throw missingLine('This request has no root scope.', isInBrowser(args) ? 'rootMiddleware' : 'requestScope');
}

export function scopeFor(args: HandlerArgs, declared?: Declared): ServiceScope {
  const scopes = scopesFor(args);
  const kept = declared && keptScopeFor(args, declared);
  if (kept?.failure) throw kept.failure.error;
  const owner = kept?.owner ?? scopes.root;
  return scopeOf(scopes.ownerFor?.(args, owner) ?? owner);
}

export function keptScopeFor(args: HandlerArgs, declared: Declared): KeptScope {
  const { routes } = scopesFor(args);
  const kept = routes.get(declared) ?? [...routes].find(([other]) => isSameScope(other, declared))?.[1];
  if (kept) return kept;
  const line = isInBrowser(args) ? 'clientMiddleware' : 'middleware';
  throw missingLine(`${labelOf(declared)} is not open for ${new URL(args.request.url).pathname}.`, line);
}
