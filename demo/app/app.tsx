import { lazy, Suspense, useLayoutEffect, type ReactElement } from 'react';
import type { DataRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { useViewModel } from 'scopewell';
import { Preferences } from '../features/settings/preferences.ts';

const Devtools = lazy(async () => ({ default: (await import('scopewell/devtools')).Devtools }));

export function App({ router }: { router: DataRouter }): ReactElement {
  const [{ theme, devtools }] = useViewModel(Preferences);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  return (
    <>
      <RouterProvider router={router} />
      <Suspense>{devtools && <Devtools theme={theme} />}</Suspense>
    </>
  );
}
