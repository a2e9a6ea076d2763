import { abortSignal, all, candidates, chooser, deferred, factory, strategy } from 'scopewell/core';
import { expect, test, vi } from 'vitest';
import { gate, sleep } from '../support/time.js';
import { disposals, failure, holding, rejection, rootOf, tokens } from './support.js';

const { Api, Db, Id, Page } = tokens();

test('get throws ASYNC while a part is loading, and works once it is ready', async () => {
  const load = vi.fn(async () => 'db');
  const root = rootOf(({ bind }) => {
    bind(Db).toAsync(load);
    bind(Page).toResultOf(holding, [Db]).transient();
  });
  expect(failure(() => root.get(Page))).toBe('ASYNC Page > Db');
  expect(await root.getAsync(Db)).toBe('db');
  expect(root.get(Page).deps).toEqual(['db']);
  expect(load).toHaveBeenCalledOnce();
});

test('get starts no async transient, which nobody could receive', () => {
  const load = vi.fn();
  expect(failure(() => rootOf(({ bind }) => bind(Db).toAsync(load).transient()).get(Db))).toBe('ASYNC Db');
  expect(load).not.toHaveBeenCalled();
});

test('concurrent requests share one construction, and independent parts load in parallel', async () => {
  const { promise, resolve } = gate();
  const load = vi.fn(() => promise);
  const root = rootOf(({ bind }) => {
    bind(Db).toAsync(load);
    bind(Api).toAsync(load);
    bind(Page).toResultOf(holding, [{ db: Db }, all(Api)]);
  });
  const requests = Promise.all([root.getAsync(Page), root.createScope().getAsync(Page)]);
  expect(load).toHaveBeenCalledTimes(2);
  resolve('ready');
  const [first, second] = await requests;
  expect(first).toBe(second);
  expect(first.deps).toEqual([{ db: 'ready' }, ['ready']]);
});

test('after a failure getAsync tries again, and keeps the parts that worked', async () => {
  const cause = new Error('offline');
  const api = vi.fn(async () => 'api');
  const root = rootOf(({ bind }) => {
    bind(Api).toAsync(api);
    bind(Db).toAsync(vi.fn().mockRejectedValueOnce(cause).mockResolvedValue('db'));
    bind(Page).toResultOf(holding, [Api, Db]);
  });
  await expect(root.getAsync(Page)).rejects.toMatchObject({ code: 'CONSTRUCTION', path: ['Page', 'Db'], cause });
  expect((await root.getAsync(Page)).deps).toEqual(['api', 'db']);
  expect(api).toHaveBeenCalledOnce();
});

test('getAsync rejects rather than throws', async () => {
  const root = rootOf(() => {});
  expect(await Promise.all([Api, undefined].map((id) => rejection(root.getAsync(id))))).toEqual([
    'MISSING Api',
    'INVALID',
  ]);
});

test('a promise that is a value stays one beside an async part', async () => {
  const never = gate().promise;
  const root = rootOf(({ bind }) => {
    bind(Db).toAsync(async () => 'db');
    bind(Id).toValue(never);
    bind(Api).toResultOf(() => never, [Db]);
    bind(Page).toResultOf(holding, [Id, Api]);
  });
  expect((await root.getAsync(Page)).deps.map((dep) => dep === never)).toEqual([true, true]);
});

test('deferred, chooser and candidates have .async', async () => {
  const Viewer = strategy('Viewer');
  const root = rootOf(({ bind }) => {
    bind(Db)
      .toAsync(async () => ({}))
      .transient();
    bind(Viewer)
      .toAsync(async () => 'pdf')
      .when('pdf')
      .transient();
  });
  const { db, pick, list } = root.get({ db: deferred(Db), pick: chooser(Viewer), list: candidates(Viewer) });
  expect(failure(db)).toBe('ASYNC Db');
  expect(new Set([...(await Promise.all([db.async(), db.async()])), db()]).size).toBe(1);
  expect([await pick.async('pdf'), await list[0].get.async()]).toEqual(['pdf', 'pdf']);
});

test('interleaved factory calls keep their own arguments, and a failed one is cleaned up', async () => {
  const { log, named } = disposals();
  const gates = [gate(), gate(), gate()];
  const create = rootOf(({ bind }) => {
    bind(Api)
      .toResultOf((id) => named(id)(), [Id])
      .transient();
    bind(Db)
      .toAsync((id) => gates[id].promise, [Id, Api])
      .scoped();
    bind(Page).toResultOf(holding, [Db, Id]);
  }).get(factory(Page, [Id]));
  const [first, second, third] = [0, 1, 2].map((id) => create.async(id));
  gates[2].reject(new Error('no'));
  gates[1].resolve('b');
  gates[0].resolve('a');
  expect(await rejection(third)).toBe('CONSTRUCTION Page > Db');
  expect([(await first).deps, (await second).deps, log]).toEqual([['a', 0], ['b', 1], [2]]);
});

test('a result that arrives after disposal is disposed at once, and nothing is built on it', async () => {
  const { log, named } = disposals();
  const { promise, resolve } = gate();
  const page = vi.fn();
  const root = rootOf(({ bind }) => {
    bind(Db).toAsync(() => promise);
    bind(Page).toResultOf(page, [Db]);
  });
  const outcome = rejection(root.getAsync(Page));
  await root.dispose();
  resolve(named('db')());
  expect([await outcome, log]).toEqual(['DISPOSED Page', ['db']]);
  expect(page).not.toHaveBeenCalled();
});

test.each(['singleton', 'scoped'])(
  'an instance that a late %s load hands through is not disposed again',
  async (lifetime) => {
    const { log, named } = disposals();
    const root = rootOf(({ bind }) => {
      bind(Db).toResultOf(named('db'));
      bind(Api)
        .toAsync((db) => sleep().then(() => db), [Db])
        [lifetime]();
    });
    const outcome = rejection(root.createScope().getAsync(Api));
    await root.dispose();
    expect([await outcome, log]).toEqual(['DISPOSED Api', ['db']]);
  },
);

test('a load that its signal aborts is DISPOSED', async () => {
  const untilAborted = (signal) => new Promise((_, reject) => signal.addEventListener('abort', reject));
  const root = rootOf(({ bind }) => bind(Db).toAsync(untilAborted, [abortSignal()]));
  const outcome = rejection(root.getAsync(Db));
  await root.dispose();
  expect(await outcome).toBe('DISPOSED Db');
});
