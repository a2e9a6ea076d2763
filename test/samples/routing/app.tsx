import { createBrowserRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { ContainerProvider, createRootScope } from 'scopewell';
import { createScopedRouter } from 'scopewell/react-router';
import { routes } from './routes.js';
import { app } from './services.js';

export const root = createRootScope({ modules: [app] });
export const router = createScopedRouter(root, routes, createBrowserRouter, { basename: '/shop' });

export function App() {
  return (
    <ContainerProvider scope={root}>
      <RouterProvider router={router} />
    </ContainerProvider>
  );
}
