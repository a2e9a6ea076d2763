import { defineModule, token } from 'scopewell/core';

export const ApiUrl = token<string>('ApiUrl');
export const OrderId = token<string>('OrderId');

class OrderRepository {
  readonly url: string;
  constructor(apiUrl: string, id: string) {
    this.url = `${apiUrl}/orders/${id}`;
  }
}

export const app = defineModule('app', ({ bind }) => {
  bind(ApiUrl).toValue('/api');
});

export const order = defineModule('order', ({ bind }) => {
  bind(OrderRepository).toSelf([ApiUrl, OrderId]);
});
