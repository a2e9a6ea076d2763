import { sum } from '../../common/sum.ts';
import type { Order } from '../orders/order.ts';
import type { Carrier } from './carrier.ts';

export interface Quote {
  readonly carrier: Carrier;
  /** Absent if the order is too heavy for this carrier. */
  readonly cents: number | undefined;
}

export function gramsOf({ lines }: Order): number {
  return sum(lines, (line) => line.quantity * line.unitGrams);
}

export class Shipping {
  readonly #carriers: readonly Carrier[];

  constructor(carriers: readonly Carrier[]) {
    const twin = carriers.find(({ id }, index) => carriers.findIndex((other) => other.id === id) < index);
    if (twin) throw new Error(`Two carriers have the id "${twin.id}". Give each file in carriers/ its own.`);
    this.#carriers = carriers.toSorted((a, b) => a.workingDays - b.workingDays);
  }

  /** One quote from each carrier, fastest first. */
  quotesFor(order: Order): Quote[] {
    const kilograms = Math.ceil(gramsOf(order) / 1000);
    return this.#carriers.map((carrier) => ({
      carrier,
      cents: kilograms <= carrier.maxKilograms ? carrier.price(kilograms) : undefined,
    }));
  }

  /** What the order's own carrier charges, if it has one that will take it. */
  costOf(order: Order): number | undefined {
    return this.quotesFor(order).find(({ carrier }) => carrier.id === order.carrierId)?.cents;
  }
}
