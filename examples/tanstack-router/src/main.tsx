import { createRouter, RouterProvider } from '@tanstack/react-router';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { ContainerProvider, createRootScope } from 'scopewell/lean';
import { connectScopes } from 'scopewell/tanstack-router';
import { app } from './modules.js';
import { ErrorPage, NotFound } from './pages.js';
import { routeTree } from './routes.js';

// #region router
const root = createRootScope({ modules: [app] });
const router = createRouter({
  routeTree,
  context: { scope: root },
  defaultPreload: 'intent',
  // Short, so that a preload can be seen to expire.
  defaultPreloadGcTime: 5000,
  defaultErrorComponent: ErrorPage,
  defaultNotFoundComponent: NotFound,
});
connectScopes(router);
// #endregion

declare module '@tanstack/react-router' {
  interface Register {
    router: typeof router;
  }
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <ContainerProvider scope={root}>
      <RouterProvider router={router} />
    </ContainerProvider>
  </StrictMode>,
);
