import { after } from 'next/server';
import type { ServiceScope } from 'scopewell/core';
import { scopesByResponse } from '../glue/server-pass';

// #region response
/** Gives the id for `<Providers>`, and disposes what is opened under that id once the response has ended. */
export function newResponseId(): string {
  const id = crypto.randomUUID();
  const scopes: ServiceScope[] = [];
  scopesByResponse.set(id, scopes);
  after(() => {
    scopesByResponse.delete(id);
    return Promise.all(scopes.map((scope) => scope.dispose()));
  });
  return id;
}
// #endregion
