import { after } from 'next/server';
import { cache } from 'react';
import { createRootScope, provide, type ServiceScope } from 'scopewell/core';
import { passThrough } from '../glue/pass-through';
import { order, OrderId } from '../shared/order.module';
import { After, server } from './server.module';

// #region request
/** One scope for all the server components of a request, disposed after the response and its `After` work. */
export const requestScope = cache((): ServiceScope => {
  const endings: Promise<void>[] = [];
  function afterResponse(work: () => Promise<unknown>): void {
    endings.push(new Promise((end) => after(() => Promise.resolve().then(work).finally(end))));
  }
  const values = [provide(After, afterResponse)];
  const scope = createRootScope({ name: 'request', modules: [server], values, passThrough });
  after(async () => {
    for (const ending of endings) await ending;
    await scope.dispose();
  });
  return scope;
});

/** One for each order of a request, so that a page and its metadata share one load. */
export const orderScope = cache((id: string): ServiceScope =>
  requestScope().createScope({ modules: [order], values: [provide(OrderId, id)] }),
);
// #endregion
