import { notFound, redirect } from '@tanstack/react-router';

export interface Line {
  readonly id: string;
  readonly product: string;
  readonly quantity: number;
}

export interface Order {
  readonly id: string;
  readonly customer: string;
  readonly note: string;
  readonly lines: readonly Line[];
}

const LATENCY_MS = 150;

const ORDERS: readonly Order[] = [
  {
    id: '1001',
    customer: 'Corner bookshop',
    note: 'Deliver before noon',
    lines: [
      { id: '1', product: 'Oak shelves', quantity: 4 },
      { id: '2', product: 'Wall brackets', quantity: 8 },
    ],
  },
  { id: '1002', customer: 'Harbour café', note: '', lines: [{ id: '1', product: 'Brass hinges', quantity: 24 }] },
  { id: '1003', customer: 'Town library', note: '', lines: [{ id: '1', product: 'Reading lamps', quantity: 6 }] },
];

/** Orders that became part of another. */
const MERGED = new Map([['1004', '1001']]);

/** Stands in for a server. */
export class OrdersApi {
  #isDown = false;
  readonly #orders = new Map(ORDERS.map((order) => [order.id, order]));

  setDown(isDown: boolean): void {
    this.#isDown = isDown;
  }

  async list(): Promise<Order[]> {
    await this.#roundTrip();
    return [...this.#orders.values()];
  }

  async get(id: string, signal?: AbortSignal): Promise<Order> {
    await this.#roundTrip(signal);
    const mergedInto = MERGED.get(id);
    if (mergedInto) throw redirect({ to: '/orders/$id', params: { id: mergedInto } });
    const order = this.#orders.get(id);
    if (!order) throw notFound();
    return order;
  }

  async setNote(id: string, note: string): Promise<void> {
    this.#orders.set(id, { ...(await this.get(id)), note });
  }

  async #roundTrip(signal?: AbortSignal): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, LATENCY_MS));
    signal?.throwIfAborted();
    if (this.#isDown) throw new Error('The server is down.');
  }
}
