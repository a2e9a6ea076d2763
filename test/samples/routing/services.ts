import { defineModule, token, ViewModel } from 'scopewell';

export const OrderId = token<string>('OrderId');
export const Year = token<number>('Year');

export class OrdersApi {
  readonly #notes = new Map([
    ['1', 'Fragile'],
    ['2', 'Leave at the door'],
  ]);

  async note(id: string): Promise<string> {
    const note = this.#notes.get(id);
    if (note === undefined) throw new Error(`There is no order ${id}.`);
    return note;
  }

  async setNote(id: string, note: string): Promise<void> {
    this.#notes.set(id, note);
  }
}

export class OrderViewModel extends ViewModel<{ note: string }> {
  constructor(
    private readonly api: OrdersApi,
    readonly id: string,
  ) {
    super({ note: '' });
  }

  async load(): Promise<void> {
    this.setState({ note: await this.api.note(this.id) });
  }

  async save(form: FormData): Promise<void> {
    await this.api.setNote(this.id, form.get('note') as string);
  }
}

export class Report {
  constructor(readonly year: number) {}
}

export const app = defineModule('app', ({ bind }) => {
  bind(OrdersApi).toSelf();
});

export const order = defineModule('order', ({ bind }) => {
  bind(OrderViewModel).toSelf([OrdersApi, OrderId]);
});

export const report = defineModule('report', ({ bind }) => {
  bind(Report).toSelf([Year]);
});
