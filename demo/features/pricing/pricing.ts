import { sum } from '../../common/sum.ts';
import type { CustomerType, Line, Order } from '../orders/order.ts';
import type { Shipping } from '../shipping/shipping.ts';
import type { Discount } from './discounts.ts';

/** All amounts are in cents. */
export interface Totals {
  readonly subtotal: number;
  readonly discount: { readonly label: string; readonly amount: number };
  /** Absent until the order has a carrier that will take it. */
  readonly shipping: number | undefined;
  readonly total: number;
}

export function lineTotal({ quantity, unitCents }: Line): number {
  return quantity * unitCents;
}

export class Pricing {
  readonly #discountFor: (type: CustomerType) => Discount;
  readonly #shipping: Shipping;

  constructor(discountFor: (type: CustomerType) => Discount, shipping: Shipping) {
    this.#discountFor = discountFor;
    this.#shipping = shipping;
  }

  totalsOf(order: Order): Totals {
    const subtotal = sum(order.lines, lineTotal);
    const discount = this.#discountFor(order.customer.type);
    const amount = discount.amountOff(subtotal);
    const shipping = this.#shipping.costOf(order);
    return {
      subtotal,
      discount: { label: discount.label, amount },
      shipping,
      total: subtotal - amount + (shipping ?? 0),
    };
  }
}
