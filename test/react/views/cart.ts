import { defineModule, ViewModel } from 'scopewell';

/** A view model with each kind of member that a component may read. */
export class Cart extends ViewModel {
  #price = 5;
  readonly currency = 'EUR';

  constructor() {
    super({ rows: [] });
  }
  get rows() {
    return this.state.rows;
  }
  get total() {
    return this.rows.length * this.#price;
  }
  set only(row) {
    this.#replace([row]);
  }
  canPay() {
    return this.total > 0;
  }
  count = () => this.rows.length;
  add(row) {
    this.#replace([...this.rows, row]);
  }
  #replace(rows) {
    this.setState({ rows });
  }
}

export const shop = defineModule('shop', ({ bind }) => void bind(Cart).toSelf().scoped());
