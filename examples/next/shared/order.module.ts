import { notFound, redirect } from 'next/navigation';
import { defineModule, token } from 'scopewell/core';
import { Order, OrdersApi } from './orders';

export const OrderId = token<string>('OrderId');

async function loadOrder(api: OrdersApi, id: string): Promise<Order> {
  const found = (await api.find(id)) ?? notFound();
  return found.mergedInto ? redirect(`/orders/${found.mergedInto}`) : found;
}

export const order = defineModule('order', ({ bind }) => {
  bind(Order).toAsync(loadOrder, [OrdersApi, OrderId]);
});
