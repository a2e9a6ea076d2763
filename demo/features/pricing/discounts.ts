export interface Discount {
  readonly label: string;
  /** The cents to take off a subtotal. */
  amountOff(subtotal: number): number;
}

export const noDiscount: Discount = { label: 'No discount', amountOff: () => 0 };

export const tradeDiscount: Discount = {
  label: 'Trade discount',
  amountOff: (subtotal) => Math.round(subtotal * 0.1),
};

export const volumeDiscount: Discount = {
  label: 'Volume discount',
  amountOff: (subtotal) => Math.round(subtotal * (subtotal >= 1000_00 ? 0.2 : 0.15)),
};

export const charityDiscount: Discount = {
  label: 'Charity discount',
  amountOff: (subtotal) => Math.min(Math.round(subtotal * 0.25), 100_00),
};
