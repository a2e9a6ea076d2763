import type { ReactElement } from 'react';
// #region setup
import { ContainerProvider } from 'scopewell';
import { Devtools } from 'scopewell/devtools';
// #endregion
import { app } from './wiring.js';

function Pages(): ReactElement {
  return <h1>Orders</h1>;
}

// #region setup
export function App(): ReactElement {
  return (
    <ContainerProvider modules={[app]}>
      <Pages />
      {import.meta.env.DEV && <Devtools />}
    </ContainerProvider>
  );
}
// #endregion
