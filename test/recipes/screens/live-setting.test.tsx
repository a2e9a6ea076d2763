import { fireEvent, render, screen } from '@testing-library/react';
import type { ReactNode } from 'react';
import {
  ContainerProvider,
  defineModule,
  provideLive,
  Scope,
  token,
  useViewModel,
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

  add(price: number): void {
    this.setState(({ net }) => ({ net: net + price }));
  }
}

const basket = defineModule('basket', ({ bind }) => {
  bind(Basket).toSelf([TaxRate]);
});

function Shop({ taxRate, children }: { taxRate: number; children: ReactNode }) {
  return (
    <Scope modules={[basket]} values={[provideLive(TaxRate, taxRate)]}>
      {children}
    </Scope>
  );
}
// #endregion

test('the consumer sees the new value and keeps its state', () => {
  function Total() {
    const [{ net, rate }, vm] = useViewModel(Basket);
    return <button onClick={() => vm.add(100)}>{net * (1 + rate)}</button>;
  }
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
