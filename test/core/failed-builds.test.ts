import { all, deferred, factory } from 'scopewell/core';
import { describe, expect, test } from 'vitest';
import { sleep } from '../support/time.js';
import { disposals, failure, holding, rejection, rootOf, tokens } from './support.js';

const { Connection, Session, Report, Pool, Other } = tokens();

const fail = () => {
  throw new Error('refused');
};

/** A root whose transient `Connection` counts how many are open. */
function withConnections(define) {
  const connections = { made: 0, open: 0 };
  const connect = () => (connections.made++, connections.open++, { dispose: () => connections.open-- });
  const root = rootOf((binder) => {
    binder.bind(Connection).toResultOf(connect).transient();
    define(binder);
  });
  return { root, connections };
}

describe.each(['singleton', 'scoped', 'transient'])('a failing %s', (lifetime) => {
  test.each([
    ['its load', (bind) => bind(Report).toAsync(async () => fail(), [Connection])],
    ['its function', (bind) => bind(Report).toResultOf(fail, [Connection])],
    ['a later dependency', (bind) => bind(Report).toResultOf(holding, [Connection, Other])],
    ['a load, through another transient', (bind) => bind(Report).toAsync(fail, [Session])],
    ['a load, through all()', (bind) => bind(Report).toAsync(fail, [all(Connection)])],
    ['a load that called a factory', (bind) => bind(Report).toAsync((make) => (make(), fail()), [factory(Connection)])],
    [
      'a load that called a deferred after an await',
      (bind) => bind(Report).toAsync(async (get) => (await sleep(), get(), fail()), [deferred(Connection)]),
    ],
  ])('leaves no transient behind when %s fails', async (_, define) => {
    const { root, connections } = withConnections(({ bind }) => {
      define(bind)[lifetime]();
      bind(Session).toAsync(holding, [Connection]).transient();
      bind(Other).toAsync(fail);
    });
    for (let retry = 0; retry < 3; retry++) expect(await rejection(root.getAsync(Report))).toMatch(/^CONSTRUCTION/);
    expect(connections).toEqual({ made: 3, open: 0 });
    await root.dispose();
    expect(connections.open).toBe(0);
  });
});

test('a shared dependency of a failed build stays, with its own transients', async () => {
  const { root, connections } = withConnections(({ bind }) => {
    bind(Pool).toResultOf(holding, [Connection]);
    bind(Report).toAsync(fail, [Pool, Connection]);
  });
  await rejection(root.getAsync(Report));
  await rejection(root.getAsync(Report));
  expect(connections).toEqual({ made: 3, open: 1 });
});

test('a transient that is still loading when its consumer fails is disposed on arrival', async () => {
  const { log, named } = disposals();
  let arrive;
  const root = rootOf(({ bind }) => {
    bind(Connection)
      .toAsync(() => new Promise((resolve) => (arrive = () => resolve(named('connection')()))))
      .transient();
    bind(Other).toAsync(fail);
    bind(Report).toResultOf(holding, [Connection, Other]);
  });
  await rejection(root.getAsync(Report));
  arrive();
  await sleep();
  expect(log).toEqual(['connection']);
});

test('the parts of a failed build go dependants first', () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => {
    bind(Connection).toResultOf(named('connection')).transient();
    bind(Session).toResultOf(named('session'), [Connection]).transient();
    bind(Report).toResultOf(fail, [Session]);
  });
  expect(failure(() => root.get(Report))).toBe('CONSTRUCTION Report');
  expect(log).toEqual(['session', 'connection']);
});

test('a request for several things keeps none of its transients if one fails, or is not ready', () => {
  const { root, connections } = withConnections(({ bind }) => {
    bind(Report).toResultOf(fail);
    bind(Other).toAsync(holding);
  });
  failure(() => root.get({ first: Connection, second: Report }));
  expect(failure(() => root.get({ first: Connection, second: Other }))).toBe('ASYNC Other');
  expect(connections).toEqual({ made: 2, open: 0 });
});

test("what a failing build got from another service's factory is that service's to keep", () => {
  const { root, connections } = withConnections(({ bind }) => {
    bind(Pool).toResultOf((make) => ({ take: make }), [factory(Connection)]);
    bind(Report).toResultOf((pool) => (pool.take(), fail()), [Pool]);
  });
  failure(() => root.get(Report));
  expect(connections.open).toBe(1);
});

test.each([
  ['is async', (bind) => bind(Session).toAsync((make) => ({ make }), [factory(Connection)]), Session, (held) => held],
  [
    'came from a deferred',
    (bind) => bind(Session).toResultOf((make) => ({ make }), [deferred(Connection)]),
    deferred(Session),
    (get) => get(),
  ],
  [
    'came from a factory',
    (bind) => bind(Session).toResultOf((make) => ({ make }), [factory(Connection)]),
    factory(Session),
    (make) => make(),
  ],
])('what a failing build makes through a transient helper that %s goes too', async (_, define, helper, open) => {
  const { root, connections } = withConnections(({ bind }) => {
    define(bind).transient();
    bind(Report).toAsync(async (held) => (await sleep(), open(held).make(), fail()), [helper]);
  });
  await rejection(root.getAsync(Report));
  expect(connections).toEqual({ made: 1, open: 0 });
});

test("a failed build's products go last first", () => {
  const { log, named } = disposals();
  const root = rootOf(({ bind }) => {
    bind(Connection).toResultOf(named('connection'));
    bind(Session).toResultOf(named('session'), [Other]).transient();
    bind(Report).toResultOf(
      (connect, begin) => fail(begin(connect())),
      [factory(Connection), factory(Session, [Other])],
    );
  });
  failure(() => root.get(Report));
  expect(log).toEqual(['session', 'connection']);
});

test('a transient that another service was given too outlives the failure', async () => {
  const { log, named } = disposals();
  const shared = named('connection')();
  const root = rootOf(({ bind }) => {
    bind(Connection)
      .toResultOf(() => shared)
      .transient();
    bind(Pool).toResultOf(holding, [Connection]);
    bind(Report).toResultOf(fail, [Connection, Pool]);
  });
  failure(() => root.get(Report));
  expect(log).toEqual([]);
  await root.dispose();
  expect(log).toEqual(['connection']);
});

describe.each(['singleton', 'scoped', 'transient'])('what a failing %s gets from scope.get', (lifetime) => {
  test.each([
    ['in its function', (to, scope) => to.toResultOf(() => fail(scope().get(Connection)))],
    ['in its load', (to, scope) => to.toAsync(async () => fail(scope().get(Connection)))],
    ['after an await', (to, scope) => to.toAsync(async () => fail(await Promise.resolve(), scope().get(Connection)))],
    ['as getAsync', (to, scope) => to.toAsync(async () => fail(await scope().getAsync(Connection)))],
    ['in an object', (to, scope) => to.toResultOf(() => fail(scope().get({ connection: Connection })))],
    ['as a factory', (to, scope) => to.toResultOf(() => fail(scope().get(factory(Connection))()))],
    ['in a transient that it needs', (to) => to.toResultOf(fail, [Session])],
    ['in the product of its factory', (to) => to.toResultOf((make) => fail(make()), [factory(Session)])],
  ])('%s lives with that scope, since a pool may hold it', async (_, define) => {
    const { root, connections } = withConnections(({ bind }) => {
      define(bind(Report), () => page)[lifetime]();
      bind(Session)
        .toResultOf(() => holding(page.get(Connection)))
        .transient();
    });
    const page = root.createScope();
    for (let retry = 0; retry < 3; retry++) await rejection(root.getAsync(Report));
    expect(connections).toEqual({ made: 3, open: 3 });
    await page.dispose();
    expect(connections.open).toBe(0);
  });
});
