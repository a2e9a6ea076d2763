import { fromStore, type ScopedRouteObject } from 'scopewell/react-router';
import { dashboardRoute } from '../features/dashboard/dashboard.route.ts';
import { orderListRoute } from '../features/order-list/order-list.route.ts';
import { orderRoute } from '../features/order/order.route.ts';
import { ErrorPage, NotFoundPage } from '../features/outage/error-page.tsx';
import { SessionRole } from '../features/session/session-role.ts';
import { Preferences } from '../features/settings/preferences.ts';
import { settingsRoute } from '../features/settings/settings.route.ts';
import { Loading } from '../ui/loading.tsx';
import { workspaceModule } from './modules.ts';
import { Shell } from './shell.tsx';

const workspaceRoute: ScopedRouteObject = {
  scope: {
    name: 'workspace',
    modules: [workspaceModule],
    // A change of role replaces this scope and those below it.
    values: [fromStore(SessionRole, Preferences, (state) => state.role)],
  },
  Component: Shell,
  children: [
    {
      // Inside the shell, so that the navigation is there while a page loads and when it fails.
      HydrateFallback: Loading,
      ErrorBoundary: ErrorPage,
      children: [dashboardRoute, orderListRoute, orderRoute, settingsRoute, { path: '*', element: <NotFoundPage /> }],
    },
  ],
};

export const routes: ScopedRouteObject[] = [
  {
    errorElement: (
      <main className="page">
        <ErrorPage />
      </main>
    ),
    children: [workspaceRoute],
  },
];
