import { token } from 'scopewell/core';

export interface Order {
  id: string;
  /** The user whose order it is. */
  owner: string;
  item: string;
  quantity: number;
  /** The id of the order that has replaced this one. */
  mergedInto?: string;
}

/** The server reads its database, and the browser asks the server. */
export interface OrdersApi {
  find(id: string): Promise<Order | undefined>;
}

export const Order = token<Order>('Order');
export const OrdersApi = token<OrdersApi>('OrdersApi');
export const User = token<string>('User');
