import { all, defineModule, token } from 'scopewell/core';
import type { Carrier } from './carrier.ts';
import { Shipping } from './shipping.ts';

const Carriers = token<Carrier>('Carriers');

// To add a carrier, add a file. There is no list to edit.
const carriers = import.meta.glob<Carrier>('./carriers/*.ts', { eager: true, import: 'default' });

export const shippingModule = defineModule('shipping', ({ bind }) => {
  for (const carrier of Object.values(carriers)) bind(Carriers).toValue(carrier);
  bind(Shipping).toSelf([all(Carriers)]);
});
