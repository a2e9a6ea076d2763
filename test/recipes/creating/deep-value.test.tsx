import { render } from '@testing-library/react';
import { ContainerProvider, defineModule, defineScope, token, useService, verify } from 'scopewell';
import { expect, test } from 'vitest';

class OrderEndpoint {
  constructor(readonly id: string) {}
}
class OrderRepository {
  constructor(readonly endpoint: OrderEndpoint) {}
}
class OrderViewModel {
  constructor(readonly repository: OrderRepository) {}
}
const OrderPage = () => <h1>{useService(OrderViewModel).repository.endpoint.id}</h1>;

// #region recipe
const OrderId = token<string>('OrderId');

const order = defineModule('order', ({ bind }) => {
  bind(OrderViewModel).toSelf([OrderRepository]);
  bind(OrderRepository).toSelf([OrderEndpoint]);
  bind(OrderEndpoint).toSelf([OrderId]);
});

const OrderScope = defineScope({ modules: [order], values: { id: OrderId } });

function OrderRoute({ id }: { id: string }) {
  return (
    <OrderScope id={id}>
      <OrderPage />
    </OrderScope>
  );
}

const problems = verify({ children: [OrderScope] });
// #endregion

test('the id reaches the third level, and a new id reaches it too', () => {
  const { container, rerender } = render(<OrderRoute id="7" />, { wrapper: ContainerProvider });
  expect(container.textContent).toBe('7');
  rerender(<OrderRoute id="8" />);
  expect(container.textContent).toBe('8');
});

test('verify passes with no id at hand, and fails if none is promised', () => {
  expect(problems).toEqual([]);
  expect(verify({ children: [{ modules: [order] }] })).toMatchObject([
    { code: 'MISSING', path: ['OrderViewModel', 'OrderRepository', 'OrderEndpoint', 'OrderId'] },
  ]);
});
