import { defineModule, ViewModel } from 'scopewell';

/** A view model with each kind of member that a component may read. */
export class Cart extends ViewModel {
  #price = 5;
  readonly currency = 'EUR';

  constructor() {
    super({ rows: [], owner: { id: 7, name: 'Ann' } });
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
  label() {
    return this.total > 0 ? 'pay' : 'empty';
  }
  describe(rows) {
    return [rows.length, this.total];
  }
  ownerId() {
    return this.state.owner.id;
  }
  count = () => this.rows.length;
  shortLabel = () => this.label();
  add(row) {
    this.#replace([...this.rows, row]);
  }
  #replace(rows) {
    this.setState({ rows });
  }
}

export class Receipt {
  constructor(cart) {
    this.total = cart.total;
  }
}

export const shop = defineModule('shop', ({ bind }) => {
  bind(Cart).toSelf().scoped();
  bind(Receipt).toSelf([Cart]).transient();
});
