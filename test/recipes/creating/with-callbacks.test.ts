import { createRootScope, defineModule, factory, token, type Factory } from 'scopewell';
import { expect, test, vi } from 'vitest';
import { collectUntil } from '../../support/time.js';

class PriceFeed {
  readonly listeners = new Map<(price: number) => void, string>();
  watch(ticker: string, listener: (price: number) => void) {
    this.listeners.set(listener, ticker);
    return () => void this.listeners.delete(listener);
  }
  publish(ticker: string, price: number) {
    for (const [listener, watched] of this.listeners) if (watched === ticker) listener(price);
  }
}

// #region recipe
type OnPrice = (price: number) => void;
const OnPrice = token<OnPrice>('OnPrice');
const Ticker = token<string>('Ticker');

class PriceAlert {
  readonly dispose: () => void;

  constructor(feed: PriceFeed, ticker: string, onPrice: OnPrice) {
    this.dispose = feed.watch(ticker, onPrice);
  }
}

class Watchlist {
  constructor(private readonly createAlert: Factory<[ticker: string, onPrice: OnPrice], PriceAlert>) {}

  add(ticker: string, onPrice: OnPrice): PriceAlert {
    return this.createAlert(ticker, onPrice);
  }

  remove(alert: PriceAlert): void {
    this.createAlert.release(alert);
  }
}

const prices = defineModule('prices', ({ bind }) => {
  bind(PriceFeed).toSelf();
  bind(PriceAlert).toSelf([PriceFeed, Ticker, OnPrice]).transient();
  bind(Watchlist).toSelf([factory(PriceAlert, [Ticker, OnPrice])]);
});
// #endregion

test('each product has the shared service and its own arguments, and goes with its owner at the latest', async () => {
  const root = createRootScope({ modules: [prices] });
  const feed = root.get(PriceFeed);
  const [onTea, onRice] = [vi.fn(), vi.fn()];
  root.get(Watchlist).add('tea', onTea);
  root.get(Watchlist).add('rice', onRice);
  feed.publish('tea', 3);
  expect([onTea.mock.calls, onRice.mock.calls]).toEqual([[[3]], []]);
  await root.dispose();
  expect(feed.listeners.size).toBe(0);
});

test('a released product and its callback are collected while the scope lives on', async () => {
  const root = createRootScope({ modules: [prices] });
  function add() {
    const onPrice = () => {};
    return { callback: new WeakRef(onPrice), alert: new WeakRef(root.get(Watchlist).add('tea', onPrice)) };
  }
  const [released, kept] = [add(), add()];
  root.get(Watchlist).remove(released.alert.deref()!);

  expect(await collectUntil(() => !released.alert.deref() && !released.callback.deref())).toBe(true);
  expect(kept.alert.deref()).toBeInstanceOf(PriceAlert);
  expect(root.get(PriceFeed).listeners.size).toBe(1);
});
