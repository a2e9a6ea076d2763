import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction } from 'idb';
import type { Attachment, Order } from '../orders/order.ts';
import type { Migration } from './migrations.ts';
import { sampleAttachments } from './sample-attachments.ts';
import { sampleOrders } from './sample-orders.ts';

interface Schema extends DBSchema {
  orders: { key: number; value: Order };
  attachments: { key: string; value: Attachment; indexes: { byOrder: number } };
}

export type OrderDatabase = IDBPDatabase<Schema>;
type Writing = IDBPTransaction<Schema, ArrayLike<'orders' | 'attachments'>, 'readwrite' | 'versionchange'>;

export const DATABASE_NAME = 'depot';

export function writeSampleData(transaction: Writing): Promise<unknown> {
  const orders = transaction.objectStore('orders');
  const attachments = transaction.objectStore('attachments');
  return Promise.all([
    orders.clear(),
    attachments.clear(),
    ...sampleOrders().map((order) => orders.add(order)),
    ...sampleAttachments().map((attachment) => attachments.add(attachment)),
  ]);
}

/** Opens the database in the newest format. If a migration fails, the stored data stays as it was. */
export async function openDatabase(migrations: readonly Migration[]): Promise<OrderDatabase> {
  let upgradeFailure: unknown;
  try {
    const database: OrderDatabase = await openDB<Schema>(DATABASE_NAME, migrations.length, {
      upgrade(upgrading, storedVersion, _, transaction) {
        // The open request reports an aborted upgrade too.
        transaction.done.catch(() => {});
        const upgrade = async (): Promise<void> => {
          // A migration sees the stores of its own time, which today's schema does not describe.
          for (const migrate of migrations.slice(storedVersion))
            await migrate(upgrading as never, transaction as never);
          if (storedVersion === 0) await writeSampleData(transaction);
        };
        upgrade().catch((error: unknown) => {
          upgradeFailure = error;
          // A failed request has aborted the transaction already.
          if (!transaction.error) transaction.abort();
        });
      },
      // A newer release in another tab cannot upgrade while this connection is open.
      blocking: () => database.close(),
    });
    return database;
  } catch (error) {
    if (error instanceof DOMException && error.name === 'VersionError') {
      throw new Error('The orders in this browser were saved by a newer release. Reload the page to get it.');
    }
    throw upgradeFailure ?? error;
  }
}
