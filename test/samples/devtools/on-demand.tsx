import { lazy, Suspense, type ReactElement } from 'react';

const Devtools = lazy(async () => ({ default: (await import('scopewell/devtools')).Devtools }));

export function DevtoolsOnDemand({ enabled }: { enabled: boolean }): ReactElement {
  return <Suspense>{enabled && <Devtools defaultOpen />}</Suspense>;
}
