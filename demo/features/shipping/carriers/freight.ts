import type { Carrier } from '../carrier.ts';

export default {
  id: 'freight',
  name: 'Pallet freight',
  workingDays: 5,
  maxKilograms: 1000,
  price: (kilograms) => 3900 + Math.ceil(kilograms / 50) * 1200,
} satisfies Carrier;
