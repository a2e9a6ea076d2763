import { SavingViewModel } from '../../common/saving-view-model.ts';
import type { ActivityLog } from '../activity/activity-log.ts';
import type { OrderRepository } from '../orders/order-repository.ts';
import { isEditable, nextStatus, type Order } from '../orders/order.ts';
import type { Pricing, Totals } from '../pricing/pricing.ts';
import type { Quote, Shipping } from '../shipping/shipping.ts';

interface Services {
  readonly repository: OrderRepository;
  readonly pricing: Pricing;
  readonly shipping: Shipping;
  readonly activity: ActivityLog;
}

type Change = (stored: Order) => Partial<Order>;

/** One open order. Its tabs and dialogs all write through it, and it lives until the user leaves the order. */
export class OrderViewModel extends SavingViewModel<{ order: Order }> {
  readonly #services: Services;

  constructor(order: Order, services: Services) {
    super({ order });
    this.#services = services;
  }

  get totals(): Totals {
    return this.#services.pricing.totalsOf(this.state.order);
  }

  get quotes(): Quote[] {
    return this.#services.shipping.quotesFor(this.state.order);
  }

  /** Stores a change, and shows it once it is stored. Rejects if it was not. */
  async update(summary: string, change: Change): Promise<void> {
    const { repository, activity } = this.#services;
    const order = await repository.update(this.state.order.id, (stored) => ({ ...stored, ...change(stored) }));
    this.setState({ order, failure: undefined });
    activity.record(`Order ${order.id}: ${summary}`);
  }

  /** As `update`, for what is fixed once the order has shipped. That may have happened in another tab. */
  edit(summary: string, change: Change): Promise<void> {
    return this.update(summary, (stored) => {
      if (!isEditable(stored)) throw new Error('This order has shipped and can no longer be changed.');
      return change(stored);
    });
  }

  chooseCarrier({ carrier }: Quote): Promise<boolean> {
    return this.save(() => this.edit(`chose ${carrier.name}`, () => ({ carrierId: carrier.id })));
  }

  /** Moves the order to its next status, if it is ready for it. */
  async advance(): Promise<boolean> {
    const status = nextStatus(this.state.order);
    if (!status) return false;
    return this.save(() =>
      this.edit(`marked as ${status}`, (stored) => {
        if (stored.lines.length === 0) throw new Error('Add a line first.');
        if (status === 'shipped' && this.#services.shipping.costOf(stored) === undefined) {
          throw new Error('Choose a carrier on the Shipping tab first.');
        }
        return { status };
      }),
    );
  }

  dispose(): void {
    this.#services.activity.record(`Order ${this.state.order.id}: closed`);
  }
}
