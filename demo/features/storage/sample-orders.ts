import type { CustomerType, Line, Order, Status } from '../orders/order.ts';

const ORDER_COUNT = 24;
const CUSTOMER_COUNT = 9;
const CUSTOMER_TYPES: readonly CustomerType[] = ['retail', 'trade', 'wholesale', 'retail', 'charity'];
const DAYS_AFTER_START = [0, 0, 1, 2, 2, 2, 3, 4, 4, 5, 7, 7, 7, 8, 8, 9, 10, 10, 10, 11, 11, 12, 13, 13];

const PRODUCTS = [
  { description: 'Shipping cartons, pack of 25', unitCents: 3450, unitGrams: 2400 },
  { description: 'Paper tape, 50 m roll', unitCents: 420, unitGrams: 180 },
  { description: 'Thermal labels, roll of 500', unitCents: 1290, unitGrams: 450 },
  { description: 'Stacking crate, 40 litres', unitCents: 1875, unitGrams: 1600 },
  { description: 'Parcel scale', unitCents: 8900, unitGrams: 1200 },
  { description: 'Padded envelopes, pack of 50', unitCents: 1640, unitGrams: 700 },
  { description: 'Safety knife', unitCents: 760, unitGrams: 90 },
];

function cycle<T>(items: readonly T[], index: number): T {
  return items[index % items.length] as T;
}

function sampleLines(index: number, type: CustomerType): Line[] {
  return Array.from({ length: 2 + (index % 3) }, (_, position) => ({
    id: `line-${position + 1}`,
    ...cycle(PRODUCTS, index * 3 + position * 2),
    quantity: (1 + ((index + position * 3) % 5)) * (type === 'wholesale' ? 4 : 1),
  }));
}

function sampleStatus(index: number): Status {
  return index < 11 ? 'shipped' : index < 19 && index % 3 !== 0 ? 'packed' : 'open';
}

/** The same orders every time, oldest first. */
export function sampleOrders(): Order[] {
  return Array.from({ length: ORDER_COUNT }, (_, index) => {
    const customer = 1 + ((index * 4) % CUSTOMER_COUNT);
    const type = cycle(CUSTOMER_TYPES, customer);
    const status = sampleStatus(index);
    return {
      id: 1001 + index,
      placedOn: new Date(Date.UTC(2026, 2, 2 + cycle(DAYS_AFTER_START, index))).toISOString().slice(0, 10),
      customer: { name: `Customer ${String(customer).padStart(2, '0')}`, type },
      status,
      flagged: status !== 'shipped' && index % 4 === 0,
      address: { street: `${customer} Sample Street`, postcode: `0000${customer}`, city: 'Sample City' },
      carrierId: status === 'open' ? null : type === 'wholesale' ? 'freight' : 'ground',
      lines: sampleLines(index, type),
      notes: [],
    };
  });
}
