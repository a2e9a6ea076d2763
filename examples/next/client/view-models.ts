import { ViewModel } from 'scopewell/lean';
import type { Order } from '../shared/orders';

/** Lives as long as the layout, so it remembers the pages below it. */
export class RecentOrders extends ViewModel<{ ids: string[] }> {
  constructor(readonly user: string) {
    super({ ids: [] });
    console.log(`[${user}] open recent orders`);
  }

  add(id: string): void {
    this.setState(({ ids }) => ({ ids: [id, ...ids.filter((other) => other !== id)] }));
  }

  dispose(): void {
    console.log(`[${this.user}] dispose recent orders`);
  }
}

/** Lives as long as one order's page. */
export class OrderDraft extends ViewModel<{ note: string }> {
  constructor(
    readonly order: Order,
    private readonly recent: RecentOrders,
  ) {
    super({ note: '' });
    console.log(`[${order.owner}] open draft ${order.id}`);
  }

  onMount(): void {
    this.recent.add(this.order.id);
  }

  write(note: string): void {
    this.setState({ note });
  }

  dispose(): void {
    console.log(`[${this.order.owner}] dispose draft ${this.order.id}`);
  }
}
