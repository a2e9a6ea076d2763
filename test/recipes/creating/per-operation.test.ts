import { createRootScope, defineModule, factory, token, type Factory } from 'scopewell';
import { beforeEach, expect, test } from 'vitest';

let events: string[];
beforeEach(() => void (events = []));

async function connect() {
  events.push('open');
  return {
    async query(sql: string) {
      await Promise.resolve();
      events.push(sql);
      if (sql === 'nonsense') throw new Error('syntax error');
      return [1];
    },
    close: async () => void events.push('close'),
  };
}
type Connection = Awaited<ReturnType<typeof connect>>;

// #region recipe
const Connection = token<Connection>('Connection');

class Database {
  constructor(private readonly connections: Factory<[], Connection>) {}

  async query(sql: string): Promise<unknown[]> {
    await using lease = await this.connections.lease.async();
    return await lease.value.query(sql);
  }
}

const database = defineModule('database', ({ bind }) => {
  bind(Connection)
    .toAsync(connect)
    .transient()
    .onDispose((connection) => connection.close());
  bind(Database).toSelf([factory(Connection)]);
});
// #endregion

test('each operation closes its connection once, also when it throws', async () => {
  const root = createRootScope({ modules: [database] });
  expect(await root.get(Database).query('select')).toEqual([1]);
  await expect(root.get(Database).query('nonsense')).rejects.toThrow('syntax error');
  const expected = ['open', 'select', 'close', 'open', 'nonsense', 'close'];
  expect(events).toEqual(expected);
  await root.dispose();
  expect(events).toEqual(expected);
});

test('release closes it once too', async () => {
  const root = createRootScope({ modules: [database] });
  const connections = root.get(factory(Connection));
  const connection = await connections.async();
  connections.release(connection);
  expect(events).toEqual(['open', 'close']);
  connections.release(connection);
  await root.dispose();
  expect(events).toEqual(['open', 'close']);
});
