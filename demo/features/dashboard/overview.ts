import { sum } from '../../common/sum.ts';
import type { OrderRepository } from '../orders/order-repository.ts';
import type { Order, Status } from '../orders/order.ts';
import type { Pricing } from '../pricing/pricing.ts';

const CHARTED_DAYS = 14;
const DAY_MS = 86_400_000;

/** The dashboard's figures. They do not change while it is shown, so this needs no store. */
export class Overview {
  readonly #orders: readonly Order[];
  readonly #pricing: Pricing;

  static async load(this: void, repository: OrderRepository, pricing: Pricing): Promise<Overview> {
    return new Overview(await repository.list(), pricing);
  }

  constructor(orders: readonly Order[], pricing: Pricing) {
    this.#orders = orders;
    this.#pricing = pricing;
  }

  get flagged(): Order[] {
    return this.#orders.filter((order) => order.flagged);
  }

  /** How many orders count without shipping, because they have no carrier that takes them. */
  get withoutShipping(): number {
    return this.#orders.filter((order) => this.#pricing.totalsOf(order).shipping === undefined).length;
  }

  /** The number and value of the orders with this status, or of all orders. */
  tally(status?: Status): { count: number; cents: number } {
    const orders = this.#orders.filter((order) => !status || order.status === status);
    return { count: orders.length, cents: this.#valueOf(orders) };
  }

  /** The value of each day's orders, up to the day of the newest one. */
  get days(): { day: string; cents: number }[] {
    if (this.#orders.length === 0) return [];
    const last = Math.max(...this.#orders.map((order) => Date.parse(order.placedOn)));
    return Array.from({ length: CHARTED_DAYS }, (_, index) => {
      const day = new Date(last - (CHARTED_DAYS - 1 - index) * DAY_MS).toISOString().slice(0, 10);
      return { day, cents: this.#valueOf(this.#orders.filter((order) => order.placedOn === day)) };
    });
  }

  #valueOf(orders: readonly Order[]): number {
    return sum(orders, (order) => this.#pricing.totalsOf(order).total);
  }
}
