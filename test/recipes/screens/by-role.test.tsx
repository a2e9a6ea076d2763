import { render, waitFor } from '@testing-library/react';
import { chooseBy, ContainerProvider, defineModule, defineScope, strategy, token, useService } from 'scopewell';
import { expect, test } from 'vitest';

const events: string[] = [];

class Api {
  constructor() {
    events.push('build api');
  }
  dispose = () => events.push('dispose api');
}
abstract class Repository {
  abstract readonly name: string;
  constructor(readonly api: Api) {}
  dispose = () => events.push(`dispose ${this.name}`);
}
class AllOrders extends Repository {
  name = 'all orders';
}
class OwnOrders extends Repository {
  name = 'own orders';
}
const app = defineModule('app', ({ bind }) => void bind(Api).toSelf());

// #region recipe
type Role = 'manager' | 'customer';
const Role = token<Role>('Role');
const Orders = token<Repository>('Orders');
const OrdersForRole = strategy<Repository, Role>('OrdersForRole');

const session = defineModule('session', ({ bind }) => {
  bind(OrdersForRole).to(AllOrders, [Api]).when('manager');
  bind(OrdersForRole).to(OwnOrders, [Api]).when('customer');
  bind(Orders).toAlias(chooseBy(OrdersForRole, Role));
});

const Session = defineScope({ modules: [session], values: { as: Role } });
// #endregion

test('a new role rebuilds the session and nothing above it', async () => {
  const List = () => useService(Orders).name;
  const page = (role: Role) => (
    <ContainerProvider modules={[app]}>
      <Session as={role}>
        <List />
      </Session>
    </ContainerProvider>
  );
  const { container, rerender } = render(page('customer'));
  expect(container.textContent).toBe('own orders');
  rerender(page('manager'));
  expect(container.textContent).toBe('all orders');
  await waitFor(() => expect(events).toEqual(['build api', 'dispose own orders']));
});
