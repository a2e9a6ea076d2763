import { render, screen } from '@testing-library/react';
import { callback, ContainerProvider, defineModule, defineScope, token, useService, verify } from 'scopewell';
import { expect, test, vi } from 'vitest';

interface Order {
  title: string;
}
const OrderId = token<string>('OrderId');
const Order = token<Order>('Order');
const OnSaved = callback<() => void>('OnSaved');

const order = defineModule('order', ({ bind }) => {
  bind(Order).toAsync(async (id) => ({ title: `Order ${id}` }), [OrderId]);
});

function OrderForm() {
  const onSaved = useService(OnSaved);
  return <button onClick={() => onSaved()}>Save {useService(Order).title}</button>;
}

// #region define
const OrderScope = defineScope({
  name: 'order',
  modules: [order],
  values: { id: OrderId, onSaved: OnSaved },
  initial: { order: Order },
});

function OrderDialog({ id, close }: { id: string; close: () => void }) {
  return (
    <OrderScope id={id} onSaved={close} fallback="Loading…">
      <OrderForm />
    </OrderScope>
  );
}
// #endregion

test('the dialog loads its order, and calls back', async () => {
  const close = vi.fn();
  render(<OrderDialog id="7" close={close} />, { wrapper: ContainerProvider });
  (await screen.findByText('Save Order 7', {}, { timeout: 10_000 })).click();
  expect(close).toHaveBeenCalledOnce();
  expect(verify({ children: [OrderScope] })).toEqual([]);
});
