import { defineModule } from 'scopewell';
import { Carrier } from '../carrier.js';

export default defineModule('rail', ({ bind }) => {
  bind(Carrier)
    .toValue({ quote: (kilograms) => 2 * kilograms })
    .when('rail')
    .meta({ label: 'Rail freight' });
});
