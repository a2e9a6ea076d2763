import { defineModule } from 'scopewell';
import { Carrier } from '../carrier.js';

// #region recipe
// carriers/bicycle.ts
export default defineModule('bicycle', ({ bind }) => {
  bind(Carrier)
    .toValue({ quote: (kilograms) => 4 * kilograms })
    .when('bicycle')
    .meta({ label: 'Bicycle courier' });
});
// #endregion
