import { fireEvent, render, screen } from '@testing-library/react';
import {
  ContainerProvider,
  defineModule,
  defineScope,
  token,
  useService,
  useView,
  ViewModel,
  type Live,
} from 'scopewell';
import { expect, test } from 'vitest';

// #region recipe
const TaxRate = token<Live<number>>('TaxRate');

class Basket extends ViewModel<{ net: number; rate: number }> {
  constructor(private readonly taxRate: Live<number>) {
    super({ net: 0, rate: taxRate.getSnapshot() });
  }

  onMount(): () => void {
    const update = () => this.setState({ rate: this.taxRate.getSnapshot() });
    update(); // It may have changed while the basket was hidden.
    return this.taxRate.subscribe(update);
  }

  get gross(): number {
    return this.state.net * (1 + this.state.rate);
  }

  add(price: number): void {
    this.setState(({ net }) => ({ net: net + price }));
  }
}

const basket = defineModule('basket', ({ bind }) => {
  bind(Basket).toSelf([TaxRate]);
});

const Shop = defineScope({ modules: [basket], live: { taxRate: TaxRate } });

function Total() {
  const view = useView(useService(Basket));
  return <button onClick={() => view.add(100)}>{view.gross}</button>;
}
// #endregion

test('the consumer sees the new value and keeps its state', () => {
  const page = (taxRate: number) => (
    <Shop taxRate={taxRate}>
      <Total />
    </Shop>
  );
  const { rerender } = render(page(0.25), { wrapper: ContainerProvider });
  fireEvent.click(screen.getByRole('button'));
  expect(screen.getByRole('button')).toHaveTextContent('125');
  rerender(page(0.5));
  expect(screen.getByRole('button')).toHaveTextContent('150');
});
