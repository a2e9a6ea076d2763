import { defineModule, token } from 'scopewell/core';

export const OrderId = token<string>('OrderId');

class Api {}

class OrderViewModel {
  constructor(
    readonly api: Api,
    readonly id: string,
  ) {}
}

export const app = defineModule('app', ({ bind }) => {
  bind(Api).toSelf();
});

export const order = defineModule('order', ({ bind }) => {
  bind(OrderViewModel).toSelf([Api, OrderId]);
});
