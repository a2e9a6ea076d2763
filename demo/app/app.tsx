import { lazy, Suspense, type ReactElement } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import type { DataRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { useService, useView } from 'scopewell';
import { Preferences } from '../features/settings/preferences.ts';
import { SingleActivation } from '../ui/single-activation.tsx';

const Devtools = lazy(async () => ({ default: (await import('scopewell/devtools')).Devtools }));

export function App({ router }: { router: DataRouter }): ReactElement {
  const { theme, devtools } = useView(useService(Preferences)).state;
  return (
    <>
      <SingleActivation>
        <RouterProvider router={router} />
      </SingleActivation>
      {devtools && (
        // A panel that fails to load must not take the application with it.
        <ErrorBoundary fallback={null}>
          <Suspense>
            <Devtools theme={theme} />
          </Suspense>
        </ErrorBoundary>
      )}
    </>
  );
}
