import type { IDBPDatabase, IDBPTransaction } from 'idb';

/** One step of the schema. It may await requests on `transaction`, and nothing else: that would let it commit. */
export type Migration = (
  database: IDBPDatabase,
  transaction: IDBPTransaction<unknown, string[], 'versionchange'>,
) => void | Promise<void>;

/**
 * Step n turns format n - 1 into format n, so the current format is the length of this list.
 * Browsers hold data in every format that was ever released: add a step, and never edit one.
 */
export const migrations: readonly Migration[] = [
  function createStores(database) {
    database.createObjectStore('orders', { keyPath: 'id' });
    database.createObjectStore('attachments', { keyPath: 'id' }).createIndex('byOrder', 'orderId');
  },
];
