'use client';

import type { ReactNode } from 'react';
import { ContainerProvider, createRootScope } from 'scopewell/lean';
import { passThrough } from '../glue/pass-through';
import { scopesByResponse } from '../glue/server-pass';
import { client } from './client.module';

// #region providers
const options = { modules: [client], passThrough };

/** The root scope of client components: the provider's own in a browser, and the response's on the server. */
export function Providers({ responseId, children }: { responseId: string; children: ReactNode }): ReactNode {
  const scopes = scopesByResponse.get(responseId);
  if (!scopes) return <ContainerProvider {...options}>{children}</ContainerProvider>;
  const root = createRootScope(options);
  scopes.push(root);
  return <ContainerProvider scope={root}>{children}</ContainerProvider>;
}
// #endregion
