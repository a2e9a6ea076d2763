import { strategy } from 'scopewell';

// #region recipe
// carrier.ts
export interface Carrier {
  quote(kilograms: number): number;
}
export const Carrier = strategy<Carrier, string, { label: string }>('Carrier');
// #endregion
