import { choose, createRootScope, defineModule, strategy, verify } from 'scopewell';
import { expect, test } from 'vitest';

interface Tariff {
  readonly name: string;
}
class Freight {
  name = 'freight';
}
class SameDay {
  name = 'same day';
}
class Domestic {
  name = 'domestic';
}
class International {
  name = 'international';
}

// #region recipe
interface Parcel {
  country: string;
  speed: 'standard' | 'express';
  kilograms: number;
}
const Tariff = strategy<Tariff, Parcel>('Tariff');

const tariffs = defineModule('tariffs', ({ bind }) => {
  bind(Tariff)
    .to(Freight)
    .when((parcel) => parcel.kilograms > 30);
  bind(Tariff).to(SameDay).when({ country: 'NL', speed: 'express' });
  bind(Tariff).to(Domestic).when({ country: 'NL' });
  bind(Tariff).to(International).otherwise();
});
// #endregion

test.each<[Parcel, string]>([
  [{ country: 'NL', speed: 'express', kilograms: 31 }, 'freight'],
  [{ country: 'NL', speed: 'express', kilograms: 1 }, 'same day'],
  [{ country: 'NL', speed: 'standard', kilograms: 1 }, 'domestic'],
  [{ country: 'PE', speed: 'express', kilograms: 1 }, 'international'],
])('the first rule that matches %o wins: %s', (parcel, name) => {
  expect(createRootScope({ modules: [tariffs] }).get(choose(Tariff, parcel)).name).toBe(name);
});

test('verify reports a rule that comes after a broader one', () => {
  const late = defineModule('late', ({ bind }) => {
    bind(Tariff).to(SameDay).when({ country: 'NL', speed: 'standard' });
  });
  expect(verify({ modules: [tariffs] })).toEqual([]);
  expect(verify({ modules: [tariffs, late] })).toMatchObject([{ code: 'UNREACHABLE' }]);
});
