import { setTimeout } from 'node:timers/promises';
import type { Order, OrdersApi } from '../shared/orders';

const LATENCY_MS = 300;

const rows: Omit<Order, 'owner'>[] = [
  { id: '1001', item: 'Oak shelves', quantity: 4 },
  { id: '1002', item: 'Brass hinges', quantity: 24 },
  { id: '1003', item: 'Linseed oil', quantity: 2 },
  { id: '1004', item: 'Oak shelves', quantity: 1, mergedInto: '1001' },
];

/** One user's connection to a slow database, which is kept in memory. It logs its life. */
export class Database implements OrdersApi {
  constructor(
    private readonly user: string,
    private readonly isDown: boolean,
  ) {
    console.log(`[${user}] connect`);
  }

  list(): Promise<Order[]> {
    return this.query('list orders', ({ mergedInto }) => !mergedInto);
  }

  async find(id: string): Promise<Order | undefined> {
    const [found] = await this.query(`load order ${id}`, (row) => row.id === id);
    return found;
  }

  async audit(what: string): Promise<void> {
    await setTimeout(LATENCY_MS);
    console.log(`[${this.user}] audit ${what}`);
  }

  dispose(): void {
    console.log(`[${this.user}] disconnect`);
  }

  private async query(label: string, matches: (row: Omit<Order, 'owner'>) => boolean): Promise<Order[]> {
    console.log(`[${this.user}] ${label}`);
    await setTimeout(LATENCY_MS);
    if (this.isDown) throw new Error('The database is down.');
    return rows.filter(matches).map((row) => ({ ...row, owner: this.user }));
  }
}
