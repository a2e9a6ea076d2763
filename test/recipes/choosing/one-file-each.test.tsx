import { readdirSync } from 'node:fs';
import { render, screen } from '@testing-library/react';
import {
  candidates,
  choose,
  ContainerProvider,
  createRootScope,
  defineModule,
  useService,
  type Module,
} from 'scopewell';
import { expect, test } from 'vitest';
import { Carrier } from './carrier.js';

// #region recipe
const files = import.meta.glob<Module>('./carriers/*.ts', { eager: true, import: 'default' });
const carriers = defineModule('carriers', ({ include }) => include(...Object.values(files)));

function CarrierMenu() {
  const options = useService(candidates(Carrier));
  return (
    <select name="carrier" aria-label="Carrier">
      {options.map(({ when, meta }) => (
        <option key={String(when)} value={String(when)}>
          {meta.label}
        </option>
      ))}
    </select>
  );
}
// #endregion

test('the menu lists one carrier for each file in the folder', () => {
  render(
    <ContainerProvider modules={[carriers]}>
      <CarrierMenu />
    </ContainerProvider>,
  );
  const options = screen.getAllByRole<HTMLOptionElement>('option');
  expect(options.map(({ value }) => `${value}.ts`)).toEqual(readdirSync(`${import.meta.dirname}/carriers`));
  expect(options.map(({ text }) => text)).toEqual(['Bicycle courier', 'Rail freight']);
});

test("an option's value chooses its carrier", () => {
  const root = createRootScope({ modules: [carriers] });
  expect(root.get(choose(Carrier, 'rail')).quote(10)).toBe(20);
});
