import { existing, OrderRepository } from '../orders/order-repository.ts';
import type { Attachment, Order } from '../orders/order.ts';
import { sampleAttachments } from './sample-attachments.ts';
import { sampleOrders } from './sample-orders.ts';

/** Keeps orders for as long as it lives, and leaves nothing in the browser. */
export class MemoryRepository extends OrderRepository {
  #orders = sampleOrders();
  #attachments = sampleAttachments();

  async list(): Promise<Order[]> {
    return this.#orders.toReversed();
  }

  async get(id: number): Promise<Order> {
    return this.#find(id);
  }

  async update(id: number, change: (order: Order) => Order): Promise<Order> {
    const changed = change(this.#find(id));
    this.#orders = this.#orders.map((order) => (order.id === id ? changed : order));
    return changed;
  }

  async attachmentsOf(orderId: number): Promise<Attachment[]> {
    return this.#attachments.filter((attachment) => attachment.orderId === orderId);
  }

  async attach(attachment: Attachment): Promise<void> {
    this.#attachments.push(attachment);
  }

  async reset(): Promise<void> {
    this.#orders = sampleOrders();
    this.#attachments = sampleAttachments();
  }

  #find(id: number): Order {
    const found = this.#orders.find((order) => order.id === id);
    return existing(found, id);
  }
}
