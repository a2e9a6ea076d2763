import type { ReactElement } from 'react';
import { isRouteErrorResponse, useRouteError } from 'react-router';

export function ErrorPage(): ReactElement {
  const error = useRouteError();
  return <p role="alert">{isRouteErrorResponse(error) ? `${error.status}: ${error.data}` : String(error)}</p>;
}
