import type { ClientLoaderFunctionArgs } from 'react-router';
import { Loading } from '../pages/document';
import { ErrorPage } from '../pages/error-page';
import { LinePage } from '../pages/line-page';
import { lineScope } from '../scopes';
import { LineViewModel } from '../services/view-models';

// #region route
export const clientMiddleware = [lineScope.clientMiddleware];

export async function clientLoader(args: ClientLoaderFunctionArgs): Promise<void> {
  (await lineScope.of(args).getAsync(LineViewModel)).load();
}

export default lineScope.wrap(LinePage);
export const HydrateFallback = Loading;
export const ErrorBoundary = lineScope.wrap(ErrorPage);
// #endregion
