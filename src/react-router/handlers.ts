import type {
  DataStrategyResult,
  LoaderFunctionArgs,
  RouteObject,
  ShouldRevalidateFunction,
  ShouldRevalidateFunctionArgs,
} from 'react-router';
import { ignore, scopeOf, type ServiceScope } from '../core/internal.js';
import type { KeptScope } from '../routing/kept-scope.js';
import { nodeOf } from './nodes.js';
import type { RouteNode } from './route-node.js';
import type { Run, Tracker } from './tracker.js';
import type { ScopedLoaderArgs, ScopedMiddleware } from './types.js';

type Handler = (args: ScopedLoaderArgs, context?: unknown) => unknown;

/** Runs `work` with the scope that `node` has for this request, and keeps that scope alive meanwhile. */
async function withScope(
  tracker: Tracker,
  node: RouteNode,
  { request, params }: LoaderFunctionArgs,
  work: (kept: KeptScope | undefined, run: Run) => unknown,
): Promise<unknown> {
  const undecided = node.lineage().filter((above) => above.undecided);
  if (undecided.length) await Promise.allSettled(undecided.map((above) => above.load()));
  // Nobody wants what a superseded load gives. A submission is different: it has to finish what it changes.
  const signal = request.method === 'GET' ? request.signal : undefined;
  if (signal?.aborted) throw signal.reason;

  const { run, isFetch, leave } = tracker.enter(request);
  const kept = tracker.open(run, request, node, params);
  if (!signal && !isFetch) tracker.actedWith = kept;
  const releaseScope = kept?.hold();
  let held = true;
  const release = (): void => {
    if (!held) return;
    held = false;
    signal?.removeEventListener('abort', release);
    releaseScope?.();
    leave();
  };
  signal?.addEventListener('abort', release);

  let outcome: unknown;
  try {
    return (outcome = await work(kept, run));
  } catch (error) {
    throw (outcome = error);
  } finally {
    // The router has yet to read a response's body, and disposal could abort the request behind it.
    if (isFetch && isUnread(outcome)) void outcome.clone().arrayBuffer().catch(ignore).then(release);
    else release();
  }
}

/** The outcome of each handler that ran, by the id of its route. */
export type Results = Record<string, DataStrategyResult>;

/** Holds the scopes of `matches` while `run` calls their handlers, or loads by other means, and notes which got data. */
export async function withMatches(
  tracker: Tracker,
  matches: readonly { route: RouteObject; shouldLoad?: boolean }[],
  args: LoaderFunctionArgs,
  run: (scopes: ReadonlyMap<RouteNode, KeptScope | undefined>) => Promise<Results>,
): Promise<Results> {
  const { request, params } = args;
  const nodes = matches.flatMap(({ route }) => nodeOf(route) ?? []);
  const decided = nodes.filter((node) => !node.lineage().some(({ undecided }) => undecided));
  const last = decided.at(-1) ?? nodes[0];
  if (!last) return run(new Map());
  let results: Results = {};
  await withScope(tracker, last, args, async (_, current) => {
    const open = (node: RouteNode): KeptScope | undefined => tracker.open(current, request, node, params);
    const scopes = new Map(decided.map((node) => [node, open(node)]));
    // No loader of ours opens these, and they have to follow their stores from the start.
    for (const [node, scope] of scopes) if (node.route.loader === true) scope?.open();
    results = await run(scopes);
    for (const { route, shouldLoad = true } of request.method === 'GET' && !request.signal.aborted ? matches : []) {
      const node = shouldLoad && results[route.id as string]?.type === 'data' && nodeOf(route);
      if (node) current.loaded.set(node, scopes.get(node) ?? open(node));
    }
    // A fetcher runs one handler. If that gave a response, its scope is held until the body has been read.
    return Object.values(results)[0]?.result;
  });
  return results;
}

function isUnread(value: unknown): value is Response {
  return value instanceof Response && !!value.body && !value.body.locked && !value.bodyUsed;
}

function scopeFor({ scopes }: Tracker, kept: KeptScope | undefined): ServiceScope {
  if (kept?.failure) throw kept.failure.error;
  return scopeOf(kept?.owner ?? scopes.root);
}

/** Adds `scope` to the arguments of a loader or an action. */
export function scopeHandler(tracker: Tracker, node: RouteNode, key: 'loader' | 'action', handler: Handler): Handler {
  const scoped: Handler = (args, ...context) =>
    withScope(tracker, node, args, async (kept, { loaded }) => {
      const call = (): unknown => handler({ ...args, scope: scopeFor(tracker, kept) }, ...context);
      if (key === 'action') return new Promise((resolve) => resolve(call())).finally(() => tracker.endAction());
      const result = await tracker.seeds.load(node, kept, args.request, call);
      loaded.set(node, kept);
      return result;
    });
  // For `loader.hydrate`.
  return Object.assign(scoped, handler);
}

/** Adds `scope` to the arguments of a route's middleware. */
export function scopeMiddleware(tracker: Tracker, node: RouteNode, list: ScopedMiddleware[]): ScopedMiddleware[] {
  // After a middleware that does not call `next`, the router goes on by itself. This one keeps a fetcher's scope until then.
  const hold: ScopedMiddleware = (args, next) => withScope(tracker, node, args, () => next());
  const scoped = list.map(
    (middleware): ScopedMiddleware =>
      (args, next) =>
        withScope(tracker, node, args, (kept) =>
          middleware(
            {
              ...args,
              // The router sends a middleware's error further up than a loader's, so fail only one that asks.
              get scope() {
                return scopeFor(tracker, kept);
              },
            },
            next,
          ),
        ),
  );
  return list.length ? [hold, ...scoped] : list;
}

/** Marks the arguments of a question whose answer has to be yes. A `dataStrategy` asks again with a copy of them. */
const NEW_SCOPE = Symbol('new scope');

/** A new scope starts empty, so its loaders run even where the router would keep their old data. */
export function reloadForNewScope(
  tracker: Tracker,
  node: RouteNode,
  shouldRevalidate: ShouldRevalidateFunction | null | undefined,
): ShouldRevalidateFunction {
  const asked = new WeakSet<URL>();
  return (args: ShouldRevalidateFunctionArgs & { [NEW_SCOPE]?: true }) => {
    const { nextUrl, nextParams, defaultShouldRevalidate } = args;
    const answer = shouldRevalidate?.(args);
    // The router asks for the page first, and then with the same URL for each fetcher that loaded this route.
    if (!asked.has(nextUrl) && tracker.needsLoader(node, nextParams, nextUrl)) args[NEW_SCOPE] = true;
    asked.add(nextUrl);
    return args[NEW_SCOPE] ?? (typeof answer === 'boolean' ? answer : defaultShouldRevalidate);
  };
}
