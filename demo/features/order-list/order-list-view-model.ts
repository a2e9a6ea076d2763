import { ViewModel } from 'scopewell/core';
import { existing, type OrderRepository } from '../orders/order-repository.ts';
import type { Order, Status } from '../orders/order.ts';

export interface Filter {
  readonly query: string;
  readonly status: Status | undefined;
}

function searchText({ id, customer, lines }: Order): string {
  return [id, customer.name, customer.type, ...lines.map((line) => line.description)].join('\n').toLowerCase();
}

export class OrderListViewModel extends ViewModel<{ orders: readonly Order[] }> {
  static async load(this: void, repository: OrderRepository): Promise<OrderListViewModel> {
    return new OrderListViewModel({ orders: await repository.list() });
  }

  /** The orders whose number, customer or items contain the query. */
  matching({ query, status }: Filter): Order[] {
    const wanted = query.trim().toLowerCase();
    return this.state.orders.filter(
      (order) => (!status || order.status === status) && searchText(order).includes(wanted),
    );
  }

  get(id: number): Order {
    const found = this.state.orders.find((order) => order.id === id);
    return existing(found, id);
  }

  /** Takes note of a row's change, which has to outlast the row: a search can remove it and bring it back. */
  replace(changed: Order): void {
    this.setState(({ orders }) => ({ orders: orders.map((order) => (order.id === changed.id ? changed : order)) }));
  }
}
