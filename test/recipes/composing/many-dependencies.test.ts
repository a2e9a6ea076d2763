import { createRootScope, defineModule, optional, token } from 'scopewell';
import { expect, test } from 'vitest';

const part = <Name extends string>(name: Name) =>
  class {
    readonly name = name;
  };
class Cart extends part('cart') {}
class Prices extends part('prices') {}
class Taxes extends part('taxes') {}
class Stock extends part('stock') {}
class Shipping extends part('shipping') {}
class Payments extends part('payments') {}
class Receipts extends part('receipts') {}
class Mailer extends part('mailer') {}
class Clock extends part('clock') {}
class Coupons extends part('coupons') {}
const parts = [Cart, Prices, Taxes, Stock, Shipping, Payments, Receipts, Mailer, Clock];

// #region recipe
interface CheckoutNeeds {
  cart: Cart;
  prices: Prices;
  taxes: Taxes;
  stock: Stock;
  shipping: Shipping;
  payments: Payments;
  receipts: Receipts;
  mailer: Mailer;
  clock: Clock;
  coupons: Coupons | undefined;
}

class Checkout {
  constructor(readonly needs: CheckoutNeeds) {}
}

const checkout = defineModule('checkout', ({ bind }) => {
  bind(Checkout).toSelf([
    {
      cart: Cart,
      prices: Prices,
      taxes: Taxes,
      stock: Stock,
      shipping: Shipping,
      payments: Payments,
      receipts: Receipts,
      mailer: Mailer,
      clock: Clock,
      coupons: optional(Coupons),
    },
  ]);
});
// #endregion

test('each field gets its service, in a plain object', () => {
  const shop = defineModule('shop', ({ bind }) => {
    for (const Part of parts) bind<object, []>(Part).toSelf();
  });
  const { needs } = createRootScope({ modules: [shop, checkout] }).get(Checkout);
  const services = Object.fromEntries(parts.map((Part) => [new Part().name, new Part()]));
  expect(needs).toStrictEqual({ ...services, coupons: undefined });
});

// A missing field and a wrong one do not compile.
const Pair = token<object>('Pair');
class NeedsTwo {
  constructor(readonly needs: Pick<CheckoutNeeds, 'cart' | 'clock'>) {}
}
defineModule('wrong', ({ bind }) => {
  bind(Pair).to(NeedsTwo, [{ cart: Cart, clock: Clock }]);
  // @ts-expect-error
  bind(Pair).to(NeedsTwo, [{ cart: Cart }]);
  // @ts-expect-error
  bind(Pair).to(NeedsTwo, [{ cart: Cart, clock: Mailer }]);
});
