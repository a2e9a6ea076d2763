import { data } from 'react-router';
import { createRootScope, provide } from 'scopewell/lean';
import { defineRootScope, defineRouteScope, fromParam } from 'scopewell/react-router';
import { app, line, order } from './services/modules';
import { LoadedOrder, OrderId, type Order } from './services/orders';
import { LineNumber } from './services/view-models';

function parseNumber(raw: string): number {
  if (!/^\d+$/.test(raw)) throw data(`"${raw}" is not a number.`, { status: 404 });
  return Number(raw);
}

// #region scopes
export const rootScope = defineRootScope(() => createRootScope({ modules: [app] }));

export const orderScope = defineRouteScope({
  name: 'order',
  modules: [order],
  values: [fromParam(OrderId, 'id', parseNumber)],
  // The server has loaded the order, so neither its render nor the browser loads it again.
  initial: (loaded: { order: Order }) => [provide(LoadedOrder, loaded.order)],
});

export const lineScope = defineRouteScope({
  name: 'line',
  modules: [line],
  values: [fromParam(LineNumber, 'line', parseNumber)],
});
// #endregion
