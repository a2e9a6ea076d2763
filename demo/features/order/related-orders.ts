import type { OrderRepository } from '../orders/order-repository.ts';
import type { Order } from '../orders/order.ts';

/** The same customer's other orders. */
export async function relatedOrders(repository: OrderRepository, { id, customer }: Order): Promise<Order[]> {
  return (await repository.list()).filter((other) => other.id !== id && other.customer.name === customer.name);
}
