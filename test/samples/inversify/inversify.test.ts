import { expect, test } from 'vitest';
// #region container
import { Container } from 'inversify';
import { asToken, createRootScope, defineModule, token } from 'scopewell/core';
// #endregion
import { ContainerModule, inject, injectable, preDestroy } from 'inversify';
import { provide, qualified, verify } from 'scopewell/core';

// #region container
const container = new Container();
container.bind('BaseUrl').toConstantValue('/api');

const BaseUrl = asToken<string>('BaseUrl');
const OrdersUrl = token<string>('OrdersUrl');

const orders = defineModule('orders', ({ bind }) => {
  bind(OrdersUrl).toResultOf((base) => `${base}/orders`, [BaseUrl]);
});

const root = createRootScope({ container, modules: [orders] });
// #endregion

test('our module uses a binding of the container', () => {
  expect(root.get(OrdersUrl)).toBe('/api/orders');
});

// #region module
const OrderId = token<string>('OrderId');

@injectable()
class Draft {
  open = true;

  constructor(@inject(OrderId) readonly orderId: string) {}

  @preDestroy()
  close(): void {
    this.open = false;
  }
}

const drafts = new ContainerModule(({ bind }) => {
  bind(Draft).toSelf().inSingletonScope();
});
// #endregion

test('a ContainerModule in a child scope', async () => {
  // #region module
  const order = root.createScope({ modules: [drafts], values: [provide(OrderId, '7')] });
  const draft = order.get(Draft);
  await order.dispose(); // calls draft.close()
  // #endregion
  expect([draft.orderId, draft.open]).toEqual(['7', false]);
  expect(verify({ container, children: [{ modules: [drafts], provides: [OrderId] }] })).toEqual([]);
});

test('a decorated class with one of our lifetimes', () => {
  // #region injectable
  const editing = defineModule('editing', ({ bind }) => {
    bind(Draft).toInjectable().scoped('order');
  });
  // #endregion
  const order = root.createScope({ name: 'order', modules: [editing], values: [provide(OrderId, '8')] });
  expect(order.createScope().get(Draft)).toBe(order.get(Draft));
});

test('named bindings', () => {
  // #region qualified
  const Host = token<string>('Host');
  container.bind(Host).toConstantValue('eu.example.com').whenNamed('eu');
  container.bind(Host).toConstantValue('us.example.com').whenTagged('region', 'us');

  const hosts = root.get({
    eu: qualified(Host, { name: 'eu' }),
    us: qualified(Host, { tag: { key: 'region', value: 'us' } }),
  });
  // #endregion
  expect(hosts).toEqual({ eu: 'eu.example.com', us: 'us.example.com' });
});
