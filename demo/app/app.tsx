import { lazy, Suspense, useLayoutEffect, type ReactElement } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import type { DataRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { useViewModel } from 'scopewell';
import { Preferences } from '../features/settings/preferences.ts';

const Devtools = lazy(async () => ({ default: (await import('scopewell/devtools')).Devtools }));

export function App({ router }: { router: DataRouter }): ReactElement {
  const [{ theme, devtools }] = useViewModel(Preferences);
  useLayoutEffect(() => {
    Object.assign(document.documentElement.dataset, { theme, devtools });
  }, [theme, devtools]);
  return (
    <>
      <RouterProvider router={router} />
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
