import type { Carrier } from '../carrier.ts';

export default {
  id: 'ground',
  name: 'Ground parcel',
  workingDays: 3,
  maxKilograms: 40,
  price: (kilograms) => 490 + kilograms * 45,
} satisfies Carrier;
