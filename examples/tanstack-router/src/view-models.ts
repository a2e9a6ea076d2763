import { notFound } from '@tanstack/react-router';
import { ViewModel } from 'scopewell/lean';
import type { Line, Order, OrdersApi } from './orders-api.js';

/** What the services have done, for the panel beside the page. */
export class Journal extends ViewModel<{ entries: readonly string[] }> {
  constructor() {
    super({ entries: [] });
  }

  write(entry: string): void {
    // A service can be built during a render, where no other component may be updated.
    queueMicrotask(() => this.setState(({ entries }) => ({ entries: [...entries, entry] })));
  }
}

export class OrderViewModel extends ViewModel<{ note: string; status: string }> {
  constructor(
    private readonly api: OrdersApi,
    private readonly journal: Journal,
    readonly order: Order,
  ) {
    super({ note: order.note, status: '' });
    journal.write(`build order ${order.id}`);
  }

  onMount(): void {
    this.journal.write(`mount order ${this.order.id}`);
  }

  edit(note: string): void {
    this.setState({ note, status: 'Not saved' });
  }

  async save(): Promise<void> {
    this.setState({ status: 'Saving…' });
    try {
      await this.api.setNote(this.order.id, this.state.note);
      this.setState({ status: 'Saved' });
    } catch {
      this.setState({ status: 'That did not save' });
    }
  }

  dispose(): void {
    this.journal.write(`dispose order ${this.order.id}`);
  }
}

export class LineViewModel extends ViewModel<{ packed: number }> {
  readonly line: Line;
  readonly #label: string;

  constructor(
    private readonly journal: Journal,
    order: Order,
    id: string,
  ) {
    super({ packed: 0 });
    const line = order.lines.find((each) => each.id === id);
    if (!line) throw notFound();
    this.line = line;
    this.#label = `line ${order.id}/${id}`;
    journal.write(`build ${this.#label}`);
  }

  packOne(): void {
    this.setState(({ packed }) => ({ packed: Math.min(packed + 1, this.line.quantity) }));
  }

  dispose(): void {
    this.journal.write(`dispose ${this.#label}`);
  }
}
