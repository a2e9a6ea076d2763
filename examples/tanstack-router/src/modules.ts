import { abortSignal, defineModule, token } from 'scopewell/lean';
import { OrdersApi, type Order } from './orders-api.js';
import { Journal, LineViewModel, OrderViewModel } from './view-models.js';

export const OrderId = token<string>('OrderId');
export const LineId = token<string>('LineId');
const LoadedOrder = token<Order>('LoadedOrder');

export const app = defineModule('app', ({ bind }) => {
  bind(OrdersApi).toSelf();
  bind(Journal).toSelf();
});

export const order = defineModule('order', ({ bind }) => {
  bind(LoadedOrder).toAsync(
    (api, journal, id, signal) => {
      journal.write(`load order ${id}`);
      return api.get(id, signal);
    },
    [OrdersApi, Journal, OrderId, abortSignal()],
  );
  bind(OrderViewModel).toSelf([OrdersApi, Journal, LoadedOrder]);
});

export const line = defineModule('line', ({ bind }) => {
  bind(LineViewModel).toSelf([Journal, LoadedOrder, LineId]);
});
