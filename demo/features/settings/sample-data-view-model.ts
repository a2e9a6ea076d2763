import { SavingViewModel } from '../../common/saving-view-model.ts';
import type { ActivityLog } from '../activity/activity-log.ts';
import type { OrderRepository } from '../orders/order-repository.ts';

interface Services {
  readonly repository: { readonly async: () => Promise<OrderRepository> };
  readonly activity: ActivityLog;
}

export class SampleDataViewModel extends SavingViewModel<{ restored: boolean }> {
  readonly #services: Services;

  constructor(services: Services) {
    super({ restored: false });
    this.#services = services;
  }

  async restore(): Promise<void> {
    this.setState({ restored: false });
    await this.save(async () => {
      await (await this.#services.repository.async()).reset();
      this.#services.activity.record('Restored the sample data');
      this.setState({ restored: true });
    });
  }
}
