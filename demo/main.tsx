// First, so that a feature's styles come after the shared ones.
import './ui/styles/index.css';

import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter } from 'react-router';
import { ContainerProvider, createRootScope } from 'scopewell';
import { createScopedRouter } from 'scopewell/react-router';
import { App } from './app/app.tsx';
import { appModule } from './app/modules.ts';
import { routes } from './app/routes.tsx';

const root = createRootScope({ modules: [appModule] });
const router = createScopedRouter(root, routes, createBrowserRouter);

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <ContainerProvider scope={root}>
      <App router={router} />
    </ContainerProvider>
  </StrictMode>,
);
