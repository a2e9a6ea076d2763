import { useEffect, type ReactNode } from 'react';
import { useService, useStoreState, useView, useViewModel, ViewModel } from 'scopewell';

// #region model
export class Cart extends ViewModel<{ prices: number[]; paid: boolean }> {
  constructor() {
    super({ prices: [], paid: false });
  }

  get total(): number {
    return this.state.prices.reduce((sum, price) => sum + price, 0);
  }

  canPay(): boolean {
    return this.total > 0 && !this.state.paid;
  }

  add(price: number): void {
    this.setState(({ prices }) => ({ prices: [...prices, price] }));
  }

  pay(): void {
    this.setState({ paid: true });
  }
}
// #endregion

// #region view
export function PayButton(): ReactNode {
  const cart = useView(useService(Cart));
  return (
    <button disabled={!cart.canPay()} onClick={() => cart.pay()}>
      Pay {cart.total}
    </button>
  );
}
// #endregion

// #region state
export function AddButton(): ReactNode {
  const [paid, cart] = useViewModel(Cart, (state) => state.paid);
  return paid ? null : <button onClick={() => cart.add(5)}>Add</button>;
}

export function Count({ cart }: { cart: Cart }): ReactNode {
  return <output>{useStoreState(cart, (state) => state.prices.length)}</output>;
}
// #endregion

// #region effect
export function WithGift(): ReactNode {
  const instance = useService(Cart);
  useEffect(() => instance.add(0), [instance]); // With the view as its dependency, this would never end.
  return <p>Total: {useView(instance).total}</p>;
}
// #endregion
