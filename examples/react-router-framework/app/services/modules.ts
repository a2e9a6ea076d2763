import { defineModule } from 'scopewell/lean';
import { LoadedOrder, OrderId, OrderStore } from './orders';
import { LineNumber, LineViewModel, OrderViewModel } from './view-models';

export const app = defineModule('app', ({ bind }) => {
  bind(OrderStore).toSelf();
});

export const order = defineModule('order', ({ bind }) => {
  bind(LoadedOrder).toAsync((store, id) => store.find(id), [OrderStore, OrderId]);
  bind(OrderViewModel).toSelf([LoadedOrder]);
});

export const line = defineModule('line', ({ bind }) => {
  bind(LineViewModel).toSelf([OrderViewModel, LineNumber]);
});
