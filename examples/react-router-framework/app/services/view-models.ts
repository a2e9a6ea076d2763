import { data } from 'react-router';
import { token, ViewModel } from 'scopewell/lean';
import { log } from './log';
import type { Line, Order } from './orders';

export const LineNumber = token<number>('LineNumber');

export class OrderViewModel extends ViewModel<{ notes: readonly string[] }> {
  constructor(readonly order: Order) {
    super({ notes: [] });
    log(`build order ${order.id}`);
  }

  addNote(note: string): void {
    if (note.trim()) this.setState(({ notes }) => ({ notes: [...notes, note] }));
  }

  dispose(): void {
    log(`dispose order ${this.order.id}`);
  }
}

export class LineViewModel extends ViewModel<{ line?: Line; packed: number }> {
  constructor(
    private readonly parent: OrderViewModel,
    private readonly number: number,
  ) {
    super({ packed: 0 });
    log(`build line ${parent.order.id}.${number}`);
  }

  load(): void {
    const line = this.parent.order.lines[this.number - 1];
    if (!line) throw data(`There is no line ${this.number}.`, { status: 404 });
    this.setState({ line });
  }

  packOne(): void {
    this.setState(({ packed }) => ({ packed: packed + 1 }));
  }

  dispose(): void {
    log(`dispose line ${this.parent.order.id}.${this.number}`);
  }
}
