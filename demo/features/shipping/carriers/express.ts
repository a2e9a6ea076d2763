import type { Carrier } from '../carrier.ts';

export default {
  id: 'express',
  name: 'Express air',
  workingDays: 1,
  maxKilograms: 10,
  price: (kilograms) => 1400 + kilograms * 210,
} satisfies Carrier;
