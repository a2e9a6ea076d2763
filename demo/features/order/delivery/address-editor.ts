import { FormViewModel } from '../../../common/form-view-model.ts';
import { requiredText } from '../../../common/parsers.ts';
import type { Address } from '../../orders/order.ts';
import type { OrderViewModel } from '../order-view-model.ts';

const PARSERS = {
  street: requiredText('a street', 80),
  postcode: requiredText('a postcode', 12),
  city: requiredText('a city', 60),
};

export class AddressEditor extends FormViewModel<Address> {
  readonly #order: OrderViewModel;

  constructor(order: OrderViewModel) {
    super(PARSERS, order.state.order.address);
    this.#order = order;
  }

  protected write(_: Address, edits: Partial<Address>): Promise<void> {
    return this.#order.edit('changed the address', ({ address }) => ({ address: { ...address, ...edits } }));
  }
}
