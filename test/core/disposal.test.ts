import { all, chooser, constant, createRootScope, deferred, provide, strategy } from 'scopewell/core';
import { expect, test, vi } from 'vitest';
import { collectUntil, gate } from '../support/time.js';
import { childOf, disposals, failure, holding, rootOf, tokens } from './support.js';

const { Api, Db, Page, Other } = tokens();

test('child scopes go first, then dependants before dependencies, once and synchronously', async () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => {
    bind(Api).toResultOf(named('api'), [Db]);
    bind(Db).toResultOf(named('db'));
    bind(Page).toResultOf(named('page')).scoped();
    bind(Other).toResultOf(named('never built'));
  });
  const grandchild = root.createScope().createScope();
  grandchild.get({ Page, Api });
  const done = root.dispose();
  expect([log, root.disposed, grandchild.disposed]).toEqual([['page', 'api', 'db'], true, true]);
  await Promise.all([done, root.dispose(), grandchild.dispose()]);
  expect(log).toHaveLength(3);
});

test('a holder goes before what it built later', async () => {
  const { log, named } = disposals();
  const Viewer = strategy('Viewer');
  const root = rootOf(({ bind }) => {
    bind(Db).toResultOf(named('db'));
    bind(Viewer).toResultOf(named('pdf'), [Db]).when('pdf');
    bind(Viewer).toValue('text').otherwise();
    bind(Api).toResultOf(named('api'), [chooser(Viewer)]);
    bind(Page).toResultOf(named('page'), [deferred(Api)]);
  });
  const [pick] = root.get(Page).deps[0]().deps;
  for (const type of ['pdf', 'text']) pick(type);
  await root.dispose();
  expect(log).toEqual(['page', 'api', 'pdf', 'db']);
});

test.each([[[Symbol.asyncDispose, Symbol.dispose, 'dispose']], [[Symbol.dispose, 'dispose']], [['dispose']]])(
  'of %o only the first is called, on the instance',
  async (keys) => {
    const service = Object.fromEntries(keys.map((key) => [key, vi.fn()]));
    const root = rootOf(({ bind }) => bind(Api).toResultOf(() => service));
    root.get(Api);
    await root.dispose();
    expect(keys.filter((key) => service[key].mock.contexts[0] === service)).toEqual([keys[0]]);
  },
);

test('onDispose replaces the convention, and takes primitives', async () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => {
    bind(Api)
      .toResultOf(named('api'))
      .onDispose(({ name }) => log.push(`closed ${name}`));
    bind(Db)
      .toResultOf(() => 0)
      .onDispose((handle) => log.push(handle));
  });
  root.get({ Api, Db });
  await root.dispose();
  expect(log).toEqual([0, 'closed api']);
});

test("a promise from a disposer holds up the rest, a parent's too", async () => {
  const { log, named } = disposals();
  const { promise, resolve } = gate();
  const root = rootOf(({ bind }) => {
    bind(Db).toResultOf(named('db'));
    bind(Api).toResultOf(named('api'), [Db]).scoped();
    bind(Page)
      .toResultOf(holding, [Api])
      .scoped()
      .onDispose(() => promise);
  });
  const child = root.createScope();
  child.get(Page);
  void child.dispose();
  const done = root.dispose();
  expect([log, failure(() => root.get(Db))]).toEqual([[], 'DISPOSED Db']);
  resolve();
  await done;
  expect(log).toEqual(['api', 'db']);
});

test('failing disposers stop no other, and come back as one AggregateError', async () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => {
    bind(Db).toResultOf(named('db'));
    bind(Api)
      .toResultOf(holding, [Db])
      .onDispose(() => Promise.reject(new RangeError('late')));
    bind(Page)
      .toResultOf(holding, [Api])
      .scoped()
      .onDispose(() => JSON.parse('!'));
  });
  root.createScope().get(Page);
  const error = await root.dispose().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(AggregateError);
  expect([error.errors.map(({ name }) => name), log]).toEqual([['SyntaxError', 'RangeError'], ['db']]);
});

test('using and await using dispose, and using sends failures to onError', async () => {
  const onError = vi.fn();
  const { log, named } = disposals();
  {
    await using root = rootOf(({ bind }) => bind(Db).toResultOf(named('db')), { onError });
    using child = childOf(root, ({ bind }) =>
      bind(Api)
        .toResultOf(holding, [Db])
        .onDispose(() => JSON.parse('!')),
    );
    child.get(Api);
  }
  expect(log).toEqual(['db']);
  expect(onError).toHaveBeenCalledExactlyOnceWith(expect.any(AggregateError));
});

test('disposal builds nothing, but a disposer may use what it already had', async () => {
  const seen = [];
  const root = rootOf(({ bind }) => {
    bind(Db).toResultOf(() => 'db');
    bind(Api).toResultOf(() => 'api');
    bind(Page)
      .toResultOf(holding, [deferred(Db), deferred(Api)])
      .onDispose(({ deps }) => seen.push(deps[0](), failure(deps[1])));
  });
  root.get(Page).deps[0]();
  await root.dispose();
  expect(seen).toEqual(['db', 'DISPOSED Api']);
});

test('values are never disposed, even when handed through', async () => {
  const { log, named } = disposals();
  const root = rootOf(
    ({ bind }) => {
      bind(Db).toValue(named('bound')());
      for (const source of [Db, Api, constant(named('constant')())]) {
        bind(Page).toResultOf((value) => value, [source]);
      }
    },
    { values: [provide(Api, named('provided')())] },
  );
  expect(root.get(all(Page))).toHaveLength(3);
  await root.dispose();
  expect(log).toEqual([]);
});

test('an object that is handed through stays with its first owner', async () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => bind(Db).toResultOf(named('db')));
  const child = childOf(root, ({ bind }) => {
    bind(Api).toResultOf((db) => db, [Db]);
    bind(Other).toAlias(Db);
  });
  child.get({ Api, Other });
  await child.dispose();
  expect(log).toEqual([]);
  await root.dispose();
  expect(log).toEqual(['db']);
});

test('a pooled object is disposed by each owner in turn', async () => {
  const connection = { dispose: vi.fn() };
  const root = rootOf(({ bind }) =>
    bind(Db)
      .toResultOf(() => connection)
      .scoped(),
  );
  for (const _ of [1, 2]) {
    await using child = root.createScope();
    child.get(Db);
  }
  expect(connection.dispose).toHaveBeenCalledTimes(2);
});

test('a disposed scope keeps nothing, and its parent does not keep it', async () => {
  const root = createRootScope();
  const open = () =>
    childOf(root, ({ bind }) => bind(Api).toResultOf(disposals().named('api'), [Db]), { values: [provide(Db, {})] });
  const held = open();
  const references = [held.get(Api), held.get(Db), open()].map((target) => new WeakRef(target));
  await Promise.all([held.dispose(), references[2].deref().dispose()]);
  expect(await collectUntil(() => references.every((reference) => !reference.deref()))).toBe(true);
  expect([root.disposed, held.disposed]).toEqual([false, true]);
});

test('a proxy that answers to any name, or to none, has no lifecycle', async () => {
  const get = vi.fn(() => () => {});
  const root = rootOf(({ bind }) => bind(Api).toResultOf(() => new Proxy({}, { get })));
  root.get(Api);
  await root.dispose();
  expect(get).not.toHaveBeenCalled();
});

test.each([
  ['returns', (root) => root.dispose()],
  ['does not wait for', (root) => void root.dispose()],
  ['calls, after an await,', async (root) => void (await Promise.resolve(), root.dispose())],
])("a page's disposer that %s root.dispose() leaves the root's services for last", async (_, disposeRoot) => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => bind(Db).toResultOf(named('database')));
  const page = childOf(root, ({ bind }) => {
    bind(Other).toResultOf(named('draft'), [Db]);
    bind(Page).toResultOf(() => ({ dispose: () => disposeRoot(root) }), [Other]);
  });
  page.get(Page);
  await page.dispose();
  await root.dispose();
  expect(log).toEqual(['draft', 'database']);
});

test('10,000 nested scopes are disposed, innermost first', async () => {
  const disposed = [];
  const root = rootOf(({ bind }) =>
    bind(Page)
      .toResultOf(holding, [Api])
      .scoped()
      .onDispose(({ deps }) => disposed.push(...deps)),
  );
  let scope = root;
  for (let depth = 0; depth < 10_000; depth++) {
    scope = scope.createScope({ values: [provide(Api, depth)] });
    if (depth % 100 === 99) scope.get(Page);
  }
  await root.dispose();
  expect(scope.disposed).toBe(true);
  expect(disposed).toEqual(Array.from({ length: 100 }, (_, index) => 9999 - index * 100));
});

test('a disposed instance that the user keeps does not keep the others of its scope', async () => {
  class First {
    dispose() {}
  }
  class Second extends First {}
  const root = rootOf(({ bind }) => {
    bind(First).toSelf();
    bind(Second).toSelf();
  });
  const first = new WeakRef(root.get(First));
  const second = root.get(Second);
  await root.dispose();
  expect(await collectUntil(() => !first.deref(), 3000)).toBe(true);
  expect(second).toBeInstanceOf(Second);
});
