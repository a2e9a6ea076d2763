import * as Router from 'react-router';
import type { DataRouter, ErrorResponse } from 'react-router';
import { noteThrow } from '../routing/follow-throws.js';

/** What `data()` gives. */
interface DataWithInit {
  readonly data: unknown;
  readonly init?: ResponseInit | null;
}

export const REDIRECT_STATUSES: readonly number[] = [301, 302, 303, 307, 308];

/** Whether `thrown` is how React Router redirects or answers with a status: a `Response`, or from `data()`. */
export function isRouterThrow(thrown: unknown): boolean {
  const { type, status, statusText, headers, body } = Object(thrown) as Record<string, unknown>;
  // By shape, as the router does, because a polyfill's `Response` is another class.
  const isResponse =
    typeof status === 'number' && typeof statusText === 'string' && typeof headers === 'object' && body !== undefined;
  return isResponse || type === 'DataWithResponseInit' || Router.isRouteErrorResponse(thrown);
}

/** The `passThrough` of a router's root scope. */
export function passesToRouter(thrown: unknown): boolean {
  return noteThrow(thrown, isRouterThrow(thrown));
}

function initOf(answer: unknown): ResponseInit {
  return (answer as DataWithInit).init ?? (answer as ResponseInit);
}

export function isRedirect(answer: unknown): boolean {
  if (!isRouterThrow(answer)) return false;
  const { status = 0, headers } = initOf(answer);
  return REDIRECT_STATUSES.includes(status) && new Headers(headers).has('Location');
}

/** The data in a `Response` or a `data()`, as the router reads it. The router can still read it afterwards. */
export async function dataIn(answer: unknown): Promise<unknown> {
  if ('data' in (answer as object)) return (answer as DataWithInit).data;
  const response = (answer as Response).clone();
  if (!/\bapplication\/json\b/.test(response.headers.get('Content-Type') ?? '')) return response.text();
  return response.body && response.json();
}

function errorResponse(answer: unknown, data: unknown): ErrorResponse {
  const { status = 500, statusText = '' } = initOf(answer);
  return { status, statusText, internal: false, data } as ErrorResponse;
}

/** What a boundary gets when a loader throws `answer`. */
export async function errorResponseFor(answer: unknown): Promise<ErrorResponse> {
  return errorResponse(answer, await dataIn(answer));
}

/** From a server's render, the framework takes the status of a `Response` or an error response, but not of a `data()`. */
export function forServerRender(thrown: unknown): unknown {
  if (!isRouterThrow(thrown)) return thrown;
  return 'data' in (thrown as object)
    ? errorResponse(thrown, (thrown as DataWithInit).data)
    : (thrown as Response).clone();
}

/** Goes where `redirect` says, in place of the current entry in the history. */
export async function followRedirect(
  router: DataRouter,
  fromRouteId: string | undefined,
  redirect: unknown,
): Promise<void> {
  const headers = new Headers(initOf(redirect).headers);
  const to = headers.get('Location') as string;
  if (/^(https?:)?\/\//i.test(to)) location.replace(to);
  // As for the router, a scheme such as `javascript:` is an error.
  else if (/^[a-z][a-z\d+.-]*:/i.test(to)) throw new Error(`Cannot redirect to "${to}".`);
  else if (!headers.has('X-Remix-Reload-Document'))
    await router.navigate(to, { replace: true, ...(fromRouteId && { fromRouteId }) });
  else location.replace(new URL(to.replace(/^\//, `${router.basename?.replace(/\/$/, '') ?? ''}/`), location.href));
}
