import { data, redirect } from 'react-router';
import { token } from 'scopewell/lean';
import { log } from './log';

export interface Line {
  readonly item: string;
  readonly quantity: number;
}

export interface Order {
  readonly id: number;
  readonly customer: string;
  readonly lines: readonly Line[];
  readonly shipped: boolean;
}

export const OrderId = token<number>('OrderId');
export const LoadedOrder = token<Order>('LoadedOrder');

const stored = new Map<number, Order>(
  [
    {
      id: 1,
      customer: 'Harbour Café',
      lines: [
        { item: 'Espresso beans', quantity: 4 },
        { item: 'Paper cups', quantity: 10 },
      ],
    },
    { id: 2, customer: 'Northside Library', lines: [{ item: 'Green tea', quantity: 6 }] },
    { id: 3, customer: 'Hilltop Bakery', lines: [{ item: 'Cocoa', quantity: 2 }] },
  ].map((order) => [order.id, { ...order, shipped: false }]),
);

/** Orders that were merged into another. */
const merged = new Map([[4, 2]]);

const latency = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Stands for a connection to a database: a server has one for each request. */
export class OrderStore {
  #closed = false;

  constructor() {
    log('open store');
  }

  list(): Order[] {
    return [...stored.values()];
  }

  async find(id: number): Promise<Order> {
    log(`load order ${id}`);
    await this.#query(20);
    if (merged.has(id)) throw redirect(`/orders/${merged.get(id)}`);
    const order = stored.get(id);
    if (!order) throw data(`There is no order ${id}.`, { status: 404 });
    return order;
  }

  /** Slow, so the page does not wait for it. */
  async deliveryEstimate(id: number): Promise<string> {
    await this.#query(300);
    return `Arrives in ${id + 1} days`;
  }

  async ship(id: number): Promise<void> {
    await this.#query(20);
    const order = stored.get(id);
    if (order) stored.set(id, { ...order, shipped: true });
  }

  dispose(): void {
    this.#closed = true;
    log('close store');
  }

  async #query(ms: number): Promise<void> {
    await latency(ms);
    if (this.#closed) throw new Error('The store is closed.');
  }
}
