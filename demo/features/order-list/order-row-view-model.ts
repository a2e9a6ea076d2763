import { SavingViewModel } from '../../common/saving-view-model.ts';
import type { OrderRepository } from '../orders/order-repository.ts';
import type { Order } from '../orders/order.ts';
import type { Pricing, Totals } from '../pricing/pricing.ts';
import type { OrderListViewModel } from './order-list-view-model.ts';

interface Services {
  readonly list: OrderListViewModel;
  readonly repository: OrderRepository;
  readonly pricing: Pricing;
}

/** One row of the list. Each row saves, and fails, on its own. */
export class OrderRowViewModel extends SavingViewModel<{ order: Order }> {
  readonly #services: Services;

  constructor(id: number, services: Services) {
    super({ order: services.list.get(id) });
    this.#services = services;
  }

  get totals(): Totals {
    return this.#services.pricing.totalsOf(this.state.order);
  }

  /** Follows the list while the row is on screen. */
  onMount(): () => void {
    const { list } = this.#services;
    const follow = (): void => this.setState(({ order }) => ({ order: list.get(order.id) }));
    follow();
    return list.subscribe(follow);
  }

  toggleFlag(): Promise<boolean> {
    const { list, repository } = this.#services;
    const { id, flagged } = this.state.order;
    return this.save(async () =>
      list.replace(await repository.update(id, (order) => ({ ...order, flagged: !flagged }))),
    );
  }
}
