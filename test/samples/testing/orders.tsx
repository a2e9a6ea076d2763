import type { ReactElement } from 'react';
import { defineModule, provide, Scope, token, useViewModel, ViewModel } from 'scopewell';
import { fromParam, type ScopedRouteObject } from 'scopewell/react-router';

export interface OrdersApi {
  cancel(id: string): Promise<void>;
}

export const Api = token<OrdersApi>('Api');
export const OrderId = token<string>('OrderId');

class HttpOrdersApi implements OrdersApi {
  async cancel(id: string): Promise<void> {
    await fetch(`/api/orders/${id}`, { method: 'DELETE' });
  }
}

export class OrderViewModel extends ViewModel<{ cancelled: boolean }> {
  readonly #api: OrdersApi;
  readonly id: string;

  constructor(api: OrdersApi, id: string) {
    super({ cancelled: false });
    this.#api = api;
    this.id = id;
  }

  async cancel(): Promise<void> {
    await this.#api.cancel(this.id);
    this.setState({ cancelled: true });
  }
}

export const app = defineModule('app', ({ bind }) => {
  bind(Api).to(HttpOrdersApi);
});

export const order = defineModule('order', ({ bind }) => {
  bind(OrderViewModel).toSelf([Api, OrderId]);
});

function CancelButton(): ReactElement {
  const [{ cancelled }, vm] = useViewModel(OrderViewModel);
  return cancelled ? <p>Cancelled</p> : <button onClick={() => void vm.cancel()}>Cancel {vm.id}</button>;
}

export function OrderPage({ id }: { id: string }): ReactElement {
  return (
    <Scope modules={[order]} values={[provide(OrderId, id)]}>
      <CancelButton />
    </Scope>
  );
}

export const routes = [
  { path: 'orders/:id', scope: { modules: [order], values: [fromParam(OrderId, 'id')] }, Component: CancelButton },
] satisfies ScopedRouteObject[];
