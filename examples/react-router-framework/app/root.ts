import { Outlet } from 'react-router';
import { createRootScope } from 'scopewell/lean';
import { requestScope } from 'scopewell/react-router';
import { Document } from './pages/document';
import { ErrorPage } from './pages/error-page';
import { rootScope } from './scopes';
import { app } from './services/modules';

// #region root
export const middleware = [requestScope(() => createRootScope({ modules: [app] }))];
export const clientMiddleware = [rootScope.clientMiddleware];

export const Layout = rootScope.wrap(Document);
export const ErrorBoundary = ErrorPage;
export default Outlet;
// #endregion
