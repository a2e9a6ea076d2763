import { existing, OrderRepository } from '../orders/order-repository.ts';
import type { Attachment, Order } from '../orders/order.ts';
import { writeSampleData, type OrderDatabase } from './database.ts';

/** Keeps orders in the browser, across reloads. */
export class IndexedDbRepository extends OrderRepository {
  readonly #database: OrderDatabase;

  constructor(database: OrderDatabase) {
    super();
    this.#database = database;
  }

  async list(): Promise<Order[]> {
    return (await this.#database.getAll('orders')).reverse();
  }

  async get(id: number): Promise<Order> {
    return existing(await this.#database.get('orders', id), id);
  }

  async update(id: number, change: (order: Order) => Order): Promise<Order> {
    const { store, done } = this.#database.transaction('orders', 'readwrite');
    const write = async (): Promise<Order> => {
      const changed = change(existing(await store.get(id), id));
      await store.put(changed);
      return changed;
    };
    // Only `done` says that the change is stored: a full disk shows at the commit.
    const [order] = await Promise.all([write(), done]);
    return order;
  }

  attachmentsOf(orderId: number): Promise<Attachment[]> {
    return this.#database.getAllFromIndex('attachments', 'byOrder', orderId);
  }

  async attach(attachment: Attachment): Promise<void> {
    await this.#database.add('attachments', attachment);
  }

  async reset(): Promise<void> {
    const transaction = this.#database.transaction(['orders', 'attachments'], 'readwrite');
    await Promise.all([writeSampleData(transaction), transaction.done]);
  }
}
