import { defineModule, intercept } from 'scopewell/core';
import { OrderRepository } from '../orders/order-repository.ts';
import { Preferences } from '../settings/preferences.ts';

function withOutages(repository: OrderRepository, preferences: Preferences): OrderRepository {
  const failWhileOn = intercept((call) =>
    preferences.state.outage
      ? Promise.reject(new Error('The order store is not answering (simulated outage).'))
      : call.proceed(),
  );
  return failWhileOn(repository);
}

/** Makes whichever repository is in use fail while the switch is on. Neither repository knows about it. */
export const outageModule = defineModule('outage', ({ wrap }) => {
  wrap(OrderRepository, withOutages, [Preferences]);
});
