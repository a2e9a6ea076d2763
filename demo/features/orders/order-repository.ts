import { NotFoundError } from '../../common/errors.ts';
import type { Attachment, Order } from './order.ts';

/** Where orders are kept. An abstract class is both the contract and the id, so it needs no token. */
export abstract class OrderRepository {
  /** Every order, newest first. */
  abstract list(): Promise<Order[]>;
  /** Rejects with a `NotFoundError` if there is no such order. */
  abstract get(id: number): Promise<Order>;
  /** Applies `change` to the stored order in one step, so that an edit from another tab is not overwritten. */
  abstract update(id: number, change: (order: Order) => Order): Promise<Order>;
  abstract attachmentsOf(orderId: number): Promise<Attachment[]>;
  abstract attach(attachment: Attachment): Promise<void>;
  /** Replaces everything with the sample data. */
  abstract reset(): Promise<void>;
}

export function existing(order: Order | undefined, id: number): Order {
  if (!order) throw new NotFoundError(`There is no order ${id}.`);
  return order;
}
