import { defineModule } from 'scopewell/core';
import { OrderId } from '../orders/order-id.ts';
import { OrderRepository } from '../orders/order-repository.ts';
import { Pricing } from '../pricing/pricing.ts';
import { OrderListViewModel } from './order-list-view-model.ts';
import { OrderRowViewModel } from './order-row-view-model.ts';

export const orderListModule = defineModule('order list', ({ bind }) => {
  bind(OrderListViewModel).toAsync(OrderListViewModel.load, [OrderRepository]);
  bind(OrderRowViewModel)
    .toSelf([OrderId, { list: OrderListViewModel, repository: OrderRepository, pricing: Pricing }])
    .given(OrderId);
});
