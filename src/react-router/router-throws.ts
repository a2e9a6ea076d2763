import { isRouteErrorResponse } from 'react-router';

/** Whether `thrown` is how React Router redirects or answers with a status: a `Response`, or from `data()`. */
export function isRouterThrow(thrown: unknown): boolean {
  const { type, status, statusText, headers, body } = Object(thrown) as Record<string, unknown>;
  // By shape, as the router does, because a polyfill's `Response` is another class.
  const isResponse =
    typeof status === 'number' && typeof statusText === 'string' && typeof headers === 'object' && body !== undefined;
  return isResponse || type === 'DataWithResponseInit' || isRouteErrorResponse(thrown);
}
