/** The default export of each file in carriers/. */
export interface Carrier {
  /** Stored with orders, so it must stay the same. */
  readonly id: string;
  readonly name: string;
  readonly workingDays: number;
  readonly maxKilograms: number;
  /** The price in cents, for a weight that is rounded up to whole kilograms. */
  price(kilograms: number): number;
}
