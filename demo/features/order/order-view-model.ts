import { SavingViewModel } from '../../common/saving-view-model.ts';
import type { ActivityLog } from '../activity/activity-log.ts';
import type { OrderRepository } from '../orders/order-repository.ts';
import { isEditable, type Order, type Status } from '../orders/order.ts';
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

  /** Why the carrier that was chosen does not take the order, if it does not. */
  get carrierProblem(): string | undefined {
    const { carrierId } = this.state.order;
    if (carrierId === null) return undefined;
    const quote = this.quotes.find(({ carrier }) => carrier.id === carrierId);
    if (!quote) return `The carrier “${carrierId}” is no longer offered.`;
    return quote.cents === undefined ? `This order is too heavy for ${quote.carrier.name}.` : undefined;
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

  /** Tells whether the order is ready for `status`, and shows why if it is not. */
  checkReadyFor(status: Status): boolean {
    const failure = this.#obstacleTo(status, this.state.order);
    this.setState({ failure });
    return !failure;
  }

  /** Takes the status by name, so that a call too many cannot move the order a step further. */
  markAs(status: Status): Promise<boolean> {
    return this.save(() =>
      this.edit(`marked as ${status}`, (stored) => {
        const obstacle = this.#obstacleTo(status, stored);
        if (obstacle) throw new Error(obstacle);
        return { status };
      }),
    );
  }

  #obstacleTo(status: Status, order: Order): string | undefined {
    if (order.lines.length === 0) return 'Add a line first.';
    const lacksCarrier = status === 'shipped' && this.#services.shipping.costOf(order) === undefined;
    return lacksCarrier ? 'Choose a carrier on the Shipping tab first.' : undefined;
  }

  /** Not `onMount`, which runs again whenever the order comes back from behind a fallback. */
  onStart(): void {
    this.#services.activity.record(`Order ${this.state.order.id}: viewed`);
  }
}
