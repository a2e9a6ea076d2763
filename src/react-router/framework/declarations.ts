import { invalid, NONE, type ServiceError } from '../../core/internal.js';
import { missingLine } from './missing-lines.js';
import type { RouteScopeOptions } from './types.js';

/** A route's scope as it was declared. Its identity stands for the definition. */
export type Declared = RouteScopeOptions;

/** What one of our middleware functions opens. */
type Opened = Declared | 'root' | 'request';

const opened = /* @__PURE__ */ new WeakMap<object, Opened>();

/** A route's list of middleware is the only place where React Router lets its scope be seen from outside. */
export function markMiddleware<Middleware extends object>(middleware: Middleware, scope: Opened): Middleware {
  opened.set(middleware, scope);
  return middleware;
}

/** What a route module's `middleware` or `clientMiddleware` opens, in order. */
export function openedBy(list: unknown): Opened[] {
  return (Array.isArray(list) ? (list as Record<symbol, object>[]) : NONE).flatMap((middleware) => {
    // Instrumentation replaces a middleware, and keeps the original under a symbol.
    const candidates = [middleware, ...Object.getOwnPropertySymbols(Object(middleware)).map((key) => middleware[key])];
    return candidates.flatMap((candidate) => (candidate && opened.get(candidate)) ?? []).slice(0, 1);
  });
}

/** The scope that a route opens by this middleware. One that a route `above` has opened is not opened again. */
export function scopeIn(list: unknown, above: readonly unknown[], routeId: string): Declared | undefined {
  const scopes = new Set(openedBy(list).filter((each) => typeof each === 'object'));
  const [scope, second] = [...scopes].filter((each) => !above.includes(each));
  if (second) throw invalid(`The route "${routeId}" opens two scopes. Give one of them a layout route of its own.`);
  return scope;
}

export function labelOf({ name }: Declared): string {
  return name ? `The route scope "${name}"` : 'A route scope';
}

export function notOpenIn(routeId: string, declared: Declared): ServiceError {
  return missingLine(`${labelOf(declared)} is not open in the route "${routeId}".`, 'clientMiddleware');
}
