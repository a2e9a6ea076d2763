import { existing, OrderRepository } from '../orders/order-repository.ts';
import type { Attachment, Order } from '../orders/order.ts';
import type { UnsavedWork } from '../unsaved/unsaved-work.ts';
import { sampleAttachments } from './sample-attachments.ts';
import { sampleOrders } from './sample-orders.ts';

/** Keeps orders for as long as it lives, and leaves nothing in the browser. */
export class MemoryRepository extends OrderRepository {
  readonly #unsaved: UnsavedWork;
  #orders = sampleOrders();
  #attachments = sampleAttachments();
  #isEdited = false;

  constructor(unsaved: UnsavedWork) {
    super();
    this.#unsaved = unsaved;
  }

  /** Its edits outlast any change of page, but not the workspace. */
  onStart(): () => void {
    return this.#unsaved.add((pathname) =>
      this.#isEdited && !pathname ? 'Your edits as a guest are in memory only.' : undefined,
    );
  }

  async list(): Promise<Order[]> {
    return this.#orders.toReversed();
  }

  async get(id: number): Promise<Order> {
    return this.#find(id);
  }

  async update(id: number, change: (order: Order) => Order): Promise<Order> {
    const changed = change(this.#find(id));
    this.#orders = this.#orders.map((order) => (order.id === id ? changed : order));
    this.#isEdited = true;
    return changed;
  }

  async attachmentsOf(orderId: number): Promise<Attachment[]> {
    return this.#attachments.filter((attachment) => attachment.orderId === orderId);
  }

  async attach(attachment: Attachment): Promise<void> {
    this.#attachments.push(attachment);
    this.#isEdited = true;
  }

  async reset(): Promise<void> {
    this.#orders = sampleOrders();
    this.#attachments = sampleAttachments();
    this.#isEdited = false;
  }

  #find(id: number): Order {
    const found = this.#orders.find((order) => order.id === id);
    return existing(found, id);
  }
}
