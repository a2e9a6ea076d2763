import { consumerName, createRootScope, defineModule, token } from 'scopewell/core';

class CartService {
  constructor(readonly log: Logger) {}
}
class CheckoutService {
  constructor(
    readonly cart: CartService,
    readonly log: Logger,
  ) {}
}

// #region recipe
class Logger {
  constructor(readonly label: string) {}
}

const Cart = token<CartService>('Cart');

const shop = defineModule('shop', ({ bind }) => {
  bind(Logger).toSelf([consumerName()]).transient();
  bind(Cart).to(CartService, [Logger]); // labelled "Cart"
  bind(CheckoutService).toSelf([Cart, Logger]); // labelled with the class's name
});
// #endregion

export function labels(first: 'cart' | 'checkout') {
  const root = createRootScope({ modules: [shop] });
  root.get({ cart: Cart, checkout: CheckoutService }[first]);
  return { cart: root.get(Cart).log.label, checkout: root.get(CheckoutService).log.label };
}
