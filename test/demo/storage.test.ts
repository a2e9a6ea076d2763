import { openDB } from 'idb';
import { describe, expect, test } from 'vitest';
import { OrderRepository } from '../../demo/features/orders/order-repository.ts';
import { openDatabase } from '../../demo/features/storage/database.ts';
import { migrations } from '../../demo/features/storage/migrations.ts';
import { sampleOrders } from '../../demo/features/storage/sample-orders.ts';
import { NotFoundError } from '../../demo/common/errors.ts';
// What a browser held under format 1. It is never edited: a new format gets a fixture of its own.
import format1 from './fixtures/format-1.json';
import { openOrder, openWorkspace } from './support.ts';

const openRepository = (role) => openWorkspace(role).getAsync(OrderRepository);
const addNote = (text) => (order) => ({ ...order, notes: [...order.notes, { id: text, text, writtenAt: 0 }] });

describe.each(['admin', 'guest'])('the repository of the role %s', (role) => {
  test('starts with the sample orders, newest first', async () => {
    expect(await (await openRepository(role)).list()).toEqual(sampleOrders().reverse());
  });

  test('keeps both of two changes that run at once', async () => {
    const repository = await openRepository(role);
    await Promise.all([repository.update(1001, addNote('a')), repository.update(1001, addNote('b'))]);
    expect((await repository.get(1001)).notes.map(({ text }) => text)).toEqual(['a', 'b']);
  });

  test('rejects an unknown order and a change that throws', async () => {
    const repository = await openRepository(role);
    await expect(repository.get(5)).rejects.toThrow(NotFoundError);
    await expect(repository.update(5, addNote('a'))).rejects.toThrow('There is no order 5.');
    await expect(repository.update(1001, () => JSON.parse('{'))).rejects.toThrow(SyntaxError);
    expect(await repository.get(1001)).toEqual(sampleOrders()[0]);
  });

  test('keeps files by order, and drops them and all edits on a reset', async () => {
    const repository = await openRepository(role);
    const file = { id: 'x', orderId: 1001, name: 'x.bin', type: '', bytes: new Uint8Array([1, 2]) };
    await repository.attach(file);
    await repository.update(1001, addNote('a'));
    expect(await repository.attachmentsOf(1001)).toEqual([file]);
    expect(await repository.attachmentsOf(1002)).toEqual([]);

    await repository.reset();
    expect(await repository.attachmentsOf(1001)).toEqual([]);
    expect((await repository.get(1001)).notes).toEqual([]);
  });
});

test("an admin's edit is there in the next session", async () => {
  const workspace = openWorkspace('admin');
  await (await workspace.getAsync(OrderRepository)).update(1001, addNote('kept'));
  await workspace.dispose();
  expect((await (await openRepository('admin')).get(1001)).notes).toHaveLength(1);
});

test('a guest leaves nothing behind, and opens no database', async () => {
  await (await openRepository('guest')).update(1001, addNote('gone'));
  expect((await (await openRepository('guest')).get(1001)).notes).toEqual([]);
  expect(await indexedDB.databases()).toEqual([]);
});

test('the connection closes with the session', async () => {
  const workspace = openWorkspace('admin');
  const repository = await workspace.getAsync(OrderRepository);
  await workspace.dispose();
  await expect(repository.list()).rejects.toMatchObject({ name: 'InvalidStateError' });
});

describe('formats', () => {
  /** Writes a fixture with none of the demo's code. */
  async function install({ name, version, stores }) {
    const database = await openDB(name, version, {
      upgrade(upgrading) {
        for (const [storeName, { keyPath, indexes, records }] of Object.entries(stores)) {
          const store = upgrading.createObjectStore(storeName, { keyPath });
          for (const [index, path] of Object.entries(indexes)) store.createIndex(index, path);
          for (const record of records)
            void store.add(record.bytes ? { ...record, bytes: Uint8Array.from(record.bytes) } : record);
        }
      },
    });
    database.close();
  }

  const markOrders = async (_, transaction) => {
    const orders = transaction.objectStore('orders');
    for (const order of await orders.getAll()) await orders.put({ ...order, marked: true });
  };

  test('a database in format 1 opens, with its own data and no samples', async () => {
    await install(format1);
    const { workspace, order } = await openOrder(7);
    expect(order.state.order).toMatchObject(format1.stores.orders.records[0]);
    expect(order.totals).toMatchObject({ subtotal: 3000, discount: { amount: 300 }, shipping: 580 });

    const repository = await workspace.getAsync(OrderRepository);
    expect((await repository.list()).map(({ id }) => id)).toEqual([8, 7]);
    const [file] = await repository.attachmentsOf(7);
    expect([file.name, new TextDecoder().decode(file.bytes)]).toEqual(['hello.txt', 'hi']);
    expect(await order.markAs('shipped')).toBe(true);
  });

  test('the first migration still makes the stores of format 1', async () => {
    const database = await openDB('blank', 1, {
      upgrade: (db, _, __, transaction) => void migrations[0](db, transaction),
    });
    const made = Array.from(database.objectStoreNames, (name) => {
      const { store } = database.transaction(name);
      const indexes = Object.fromEntries(Array.from(store.indexNames, (index) => [index, store.index(index).keyPath]));
      return [name, store.keyPath, indexes];
    });
    expect(made).toEqual(
      Object.entries(format1.stores).map(([name, { keyPath, indexes }]) => [name, keyPath, indexes]),
    );
  });

  test('a later release runs the steps that are new, in order', async () => {
    await install(format1);
    const seen = [];
    const readMarks = async (_, transaction) => void seen.push((await transaction.objectStore('orders').get(7)).marked);
    const database = await openDatabase([...migrations, markOrders, readMarks]);
    expect(database.version).toBe(migrations.length + 2);
    expect(seen).toEqual([true]);
    expect(await database.count('orders')).toBe(2);
  });

  test.each([
    ['throws', () => JSON.parse('{'), 'SyntaxError'],
    [
      'makes a request that fails',
      (_, transaction) => transaction.objectStore('orders').add({ id: 7 }),
      'ConstraintError',
    ],
  ])('a step that %s leaves the stored data as it was', async (_, step, name) => {
    await install(format1);
    await expect(openDatabase([...migrations, markOrders, step])).rejects.toMatchObject({ name });
    const database = await openDB(format1.name);
    expect(database.version).toBe(1);
    expect(await database.getAll('orders')).toEqual(format1.stores.orders.records);
  });

  test('an open tab makes way for a newer release, and an older one then says what to do', async () => {
    await openDatabase(migrations);
    (await openDatabase([...migrations, markOrders])).close();
    await expect(openDatabase(migrations)).rejects.toThrow('saved by a newer release. Reload the page');
  });
});
