import { after } from 'next/server';
import { cache } from 'react';
import { createRootScope, provide, type ServiceScope } from 'scopewell/core';
import { passThrough } from '../glue/pass-through';
import { order, OrderId } from '../shared/order.module';
import { server } from './server.module';

// #region request
/** One scope for all the server components of a request, disposed after the response. */
export const requestScope = cache((): ServiceScope => {
  const scope = createRootScope({ name: 'request', modules: [server], passThrough });
  after(() => scope.dispose());
  return scope;
});

/** One for each order of a request, so that a page and its metadata share one load. */
export const orderScope = cache((id: string): ServiceScope =>
  requestScope().createScope({ modules: [order], values: [provide(OrderId, id)] }),
);
// #endregion
