import type { LoaderFunctionArgs, ShouldRevalidateFunction, ShouldRevalidateFunctionArgs } from 'react-router';
import { ignore, scopeOf, type ServiceScope } from '../core/internal.js';
import type { RouteNode } from './route-node.js';
import type { Tracker } from './tracker.js';
import type { ScopedLoaderArgs, ScopedMiddleware } from './types.js';
import type { Visit } from './visit.js';

type Handler = (args: ScopedLoaderArgs, context?: unknown) => unknown;

/** Runs `work` with the scope that `node` has for this request, and keeps that scope alive meanwhile. */
async function withVisit(
  tracker: Tracker,
  node: RouteNode,
  { request, params }: LoaderFunctionArgs,
  work: (visit: Visit | undefined) => unknown,
): Promise<unknown> {
  const undecided = node.lineage().filter((above) => above.undecided);
  if (undecided.length) await Promise.allSettled(undecided.map((above) => above.load()));
  // Nobody wants what a superseded load gives. A submission is different: it has to finish what it changes.
  const signal = request.method === 'GET' ? request.signal : undefined;
  if (signal?.aborted) throw signal.reason;

  const { trail, isFetch, leave } = tracker.enter(request);
  const visit = trail.reach(node, params);
  visit?.hold();
  let held = true;
  const release = (): void => {
    if (!held) return;
    held = false;
    signal?.removeEventListener('abort', release);
    visit?.release();
    leave();
  };
  signal?.addEventListener('abort', release);

  let outcome: unknown;
  try {
    return (outcome = await work(visit));
  } catch (error) {
    throw (outcome = error);
  } finally {
    // The router has yet to read a response's body, and disposal could abort the request behind it.
    if (isFetch && isUnread(outcome)) void outcome.clone().arrayBuffer().catch(ignore).then(release);
    else release();
  }
}

function isUnread(value: unknown): value is Response {
  return value instanceof Response && !!value.body && !value.body.locked && !value.bodyUsed;
}

function scopeFor({ root }: Tracker, visit: Visit | undefined): ServiceScope {
  if (visit?.failure) throw visit.failure.error;
  return scopeOf(visit?.owner ?? root);
}

/** Adds `scope` to the arguments of a loader or an action. */
export function scopeHandler(tracker: Tracker, node: RouteNode, handler: Handler): Handler {
  const scoped: Handler = (args, ...context) =>
    withVisit(tracker, node, args, (visit) => {
      const scope = scopeFor(tracker, visit);
      if (args.request.method === 'GET') visit?.loaded.add(node);
      return handler({ ...args, scope }, ...context);
    });
  // For `loader.hydrate`.
  return Object.assign(scoped, handler);
}

export function scopeMiddleware(tracker: Tracker, node: RouteNode, middleware: ScopedMiddleware): ScopedMiddleware {
  return (args, next) =>
    withVisit(tracker, node, args, async (visit) => {
      let continued = false;
      const result = await middleware(
        {
          ...args,
          // The router sends a middleware's error further up than a loader's, so fail only one that asks.
          get scope() {
            return scopeFor(tracker, visit);
          },
        },
        () => ((continued = true), next()),
      );
      // The router would go on by itself, but by then a fetcher's scope would be gone.
      return continued || result !== undefined ? result : next();
    });
}

/** A new scope starts empty, so its loaders run even where the router would keep their old data. */
export function reloadForNewScope(
  tracker: Tracker,
  node: RouteNode,
  shouldRevalidate: ShouldRevalidateFunction | null | undefined,
): ShouldRevalidateFunction {
  const firstQuestions = new WeakMap<URL, ShouldRevalidateFunctionArgs>();
  return (args) => {
    const { nextUrl, nextParams, defaultShouldRevalidate } = args;
    // The router asks for the page first, and then with the same URL for each fetcher that loaded this route.
    if (!firstQuestions.has(nextUrl)) firstQuestions.set(nextUrl, args);
    const answer = shouldRevalidate?.(args);
    if (typeof answer === 'boolean' ? answer : defaultShouldRevalidate) return true;
    return firstQuestions.get(nextUrl) === args && tracker.needsLoader(node, nextParams, nextUrl);
  };
}
