import { Outlet } from 'react-router';
import { Document, Loading } from '../app/pages/document';
import { ErrorPage } from '../app/pages/error-page';
import { rootScope } from '../app/scopes';

export const clientMiddleware = [rootScope.clientMiddleware];

export const Layout = rootScope.wrap(Document);
export const HydrateFallback = Loading;
export const ErrorBoundary = ErrorPage;
export default Outlet;
