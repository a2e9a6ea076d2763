import { createRootScope, defineModule, factory, strategy, token, verify } from 'scopewell';
import { expect, test } from 'vitest';

interface Payment {
  describe(): string;
}
class CardGateway {
  readonly name = 'the card gateway';
}
class CardPayment {
  constructor(
    private readonly gateway: CardGateway,
    private readonly cents: number,
  ) {}
  describe = () => `${this.cents} through ${this.gateway.name}`;
}
class BankTransfer {
  constructor(
    private readonly cents: number,
    private readonly reference: string,
  ) {}
  describe = () => `${this.cents} quoting ${this.reference}`;
}

// #region recipe
type Method = 'card' | 'transfer';
const Payment = strategy<Payment, Method>('Payment');
const Cents = token<number>('Cents');
const Reference = token<string>('Reference');

class Checkout {
  constructor(readonly startPayment: (method: Method, cents: number, reference: string) => Payment) {}
}

const payments = defineModule('payments', ({ bind }) => {
  bind(CardGateway).toSelf();
  bind(Payment).to(CardPayment, [CardGateway, Cents]).transient().when('card');
  bind(Payment).to(BankTransfer, [Cents, Reference]).transient().when('transfer');
  bind(Checkout).toSelf([factory(Payment, [Cents, Reference])]);
});
// #endregion

test('each implementation gets the services and the arguments that it lists', () => {
  const { startPayment } = createRootScope({ modules: [payments] }).get(Checkout);
  expect(startPayment('card', 500, 'A-1').describe()).toBe('500 through the card gateway');
  expect(startPayment('transfer', 700, 'A-2').describe()).toBe('700 quoting A-2');
  expect(verify({ modules: [payments] })).toEqual([]);
});

test('the key and the arguments are typed', () => {
  const start = createRootScope({ modules: [payments] }).get(factory(Payment, [Cents, Reference]));
  // @ts-expect-error
  start('card', '500', 'A-1');
  defineModule('swapped', ({ bind }) => {
    // @ts-expect-error
    bind(Checkout).toSelf([factory(Payment, [Reference, Cents])]);
  });
  // @ts-expect-error
  expect(() => start('cash', 500, 'A-1')).toThrow('"cash"');
});
