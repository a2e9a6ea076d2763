import { defineModule } from 'scopewell/lean';
import { OrdersApi, type Order } from '../shared/orders';

class HttpOrdersApi implements OrdersApi {
  async find(id: string): Promise<Order | undefined> {
    const response = await fetch(`/api/orders/${encodeURIComponent(id)}`);
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    return ((await response.json()) as { order?: Order }).order;
  }
}

export const client = defineModule('client', ({ bind }) => {
  bind(OrdersApi).to(HttpOrdersApi);
});
