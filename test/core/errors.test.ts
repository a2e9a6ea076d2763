import * as scopewell from 'scopewell/core';
import { deferred, provide, strategy, token } from 'scopewell/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failure, failureOf, holding, moduleOf, rootOf, summary, tokens } from './support.js';

const { Api, Cart, Healthy, OrderId, Page, Repo } = tokens();
const Viewer = strategy('Viewer');

describe.each([
  ['MISSING Page > Repo > OrderId', 'provide(OrderId', (bind) => bind(Repo).toResultOf(holding, [OrderId])],
  ['MISSING Page > Repo', '<Scope name="dialog">', (bind) => bind(Repo).toResultOf(holding).scoped('dialog')],
  ['AMBIGUOUS Page > Repo', '.primary()', (bind) => [1, 2].map((value) => bind(Repo).toValue(value))],
  ['NO_MATCH Page > Repo > Viewer', '.otherwise()', (bind) => bind(Repo).toAlias(scopewell.choose(Viewer, 'zip'))],
  ['CYCLE Page > Repo > Page', 'deferred()', (bind) => bind(Repo).toResultOf(holding, [Page]).scoped()],
  ['CYCLE Page > Repo > Repo', 'deferred()', (bind) => bind(Repo).toAlias(Repo)],
  ['CAPTIVE Page > Repo > Cart', 'scoped too', (bind) => bind(Repo).toResultOf(holding, [Cart])],
  ['CAPTIVE Page > Repo > Api', 'lower scope', (bind) => bind(Repo).toResultOf(holding, [Api])],
  ['CONSTRUCTION Page > Repo', 'SyntaxError', (bind) => bind(Repo).toResultOf(() => JSON.parse('!'))],
  ['ASYNC Page > Repo', 'getAsync()', (bind) => bind(Repo).toAsync(holding)],
])('%s', (expected, fix, bindRepo) => {
  const open = () =>
    rootOf(({ bind }) => {
      bind(Page).toResultOf(holding, [Healthy, Repo]).scoped();
      bind(Healthy).toResultOf(() => 'fine');
      bind(Cart).toResultOf(holding).scoped();
      bindRepo(bind);
    }).createScope({ name: 'order', values: [provide(Api, 'api')] });

  test('gives the path, the scope and the fix', () => {
    const error = failureOf(() => open().get(Page));
    expect([error.name, summary(error)]).toEqual(['ServiceError', expected]);
    expect(error.message).toContain(error.path.join(' → '));
    expect(error.message).toMatch(/Scopes: (order → )?root\./);
    expect(error.message).toContain(fix);
  });

  test('repeats, and leaves the scope usable', async () => {
    const scope = open();
    expect([1, 2].map(() => failure(() => scope.get(Page)))).toEqual([expected, expected]);
    expect(scope.get(Healthy)).toBe('fine');
    await scope.dispose();
  });
});

test('MISSING offers near names, and points out a namesake', () => {
  const root = rootOf(({ bind }) => bind(OrderId).toValue(1));
  expect(failureOf(() => root.get(token('OrderID'))).message).toContain('Did you mean OrderId?');
  expect(failureOf(() => root.get(token('OrderId'))).message).toContain('Another id has the same name');
  expect(failureOf(() => root.get(Api)).message).not.toContain('OrderId');
});

test('AMBIGUOUS names the modules', () => {
  const modules = ['billing', 'shipping'].map((name) => moduleOf(({ bind }) => bind(Api).toValue(name), name));
  expect(failureOf(() => scopewell.createRootScope({ modules }).get(Api)).message).toContain('billing, shipping');
});

test('CYCLE has the whole loop, whichever member is asked for', () => {
  const root = rootOf(({ bind }) => {
    bind(Page).toResultOf(holding, [Repo]);
    bind(Repo).toResultOf(holding, [Api]);
    bind(Api).toResultOf(holding, [Page]);
  });
  expect([Page, Api].map((id) => failure(() => root.get(id)))).toEqual([
    'CYCLE Page > Repo > Api > Page',
    'CYCLE Api > Page > Repo > Api',
  ]);
});

test('CAPTIVE is found through a transient and through deferred, and the transient still works alone', () => {
  const root = rootOf(({ bind }) => {
    bind(Cart).toResultOf(holding).scoped();
    bind(Repo).toResultOf(holding, [Cart]).transient();
    bind(Api).toResultOf(holding, [Repo]);
    bind(Page).toResultOf(holding, [deferred(Cart)]);
  });
  expect(root.get(Repo).deps[0]).toBe(root.get(Cart));
  expect(failure(() => root.get(Api))).toBe('CAPTIVE Api > Repo > Cart');
  expect(failure(root.get(Page).deps[0])).toBe('CAPTIVE Cart');
});

test.each([new Error('boom'), 'text', undefined, null])(
  'CONSTRUCTION keeps %s as its cause, and is tried again',
  (cause) => {
    const create = vi.fn(holding).mockImplementationOnce(() => {
      throw cause;
    });
    const root = rootOf(({ bind }) => bind(Api).toResultOf(create));
    const error = failureOf(() => root.get(Api));
    expect(error.code).toBe('CONSTRUCTION');
    expect(error.cause).toBe(cause);
    expect(root.get(Api)).toEqual(holding());
  },
);

test('DISPOSED is for every use of a disposed scope, and for no other scope', async () => {
  const root = rootOf(({ bind }) => bind(Api).toResultOf(holding));
  const child = root.createScope({ name: 'order' });
  const api = child.get(Api);
  await child.dispose();
  expect([failure(() => child.get(Api)), failure(() => child.createScope())]).toEqual(['DISPOSED Api', 'DISPOSED']);
  await expect(child.getAsync(Api)).rejects.toThrow('Scopes: order → root');
  expect(root.get(Api)).toBe(api);
});

describe('INVALID', () => {
  const inModule = (define) => () => moduleOf(define);
  const root = scopewell.createRootScope();
  const needingAnId = 'all optional deferred factory choose chooseBy chooser candidates qualified asToken provide';

  test.each<[string, () => unknown]>([
    ...needingAnId.split(' ').map((name) => [name, () => scopewell[name](undefined)]),
    ['get', () => root.get(undefined)],
    ['a field', () => root.get({ api: undefined })],
    ['bind', inModule(({ bind }) => bind(undefined))],
    ['to', inModule(({ bind }) => bind(Api).to(undefined))],
    ['deps', inModule(({ bind }) => bind(Api).toResultOf(holding, [Cart, undefined]))],
    ['toAlias', inModule(({ bind }) => bind(Api).toAlias(undefined))],
    ['given', inModule(({ bind }) => bind(Api).toResultOf(holding).given(undefined))],
    ['whenInjectedInto', inModule(({ bind }) => bind(Api).toValue(1).whenInjectedInto(undefined))],
    ['include', inModule(({ include }) => include(undefined))],
    ['wrap', inModule(({ wrap }) => wrap(undefined, holding))],
    ['an argument', () => scopewell.factory(Api, [undefined])],
    ['modules', () => root.createScope({ modules: [undefined] })],
  ])('undefined in %s points to a circular import', (_, action) => {
    expect(failureOf(action)).toMatchObject({ code: 'INVALID', message: expect.stringContaining('circular import') });
  });

  const loop = {};
  loop.self = loop;

  test.each([
    ['needs a name', () => token()],
    ['needs an array', inModule(({ bind }) => bind(Api).toResultOf(holding, Cart))],
    ['deps[1] of bind(Api) in "app"', inModule(({ bind }) => bind(Api).toResultOf(holding, [Cart, 5]))],
    ['bind(Api) in "app" is unfinished', inModule(({ bind }) => [bind(Api), bind(Api).toValue(1)])],
    ['cannot take .scoped()', inModule(({ bind }) => bind(Api).toValue(1).scoped())],
    ['cannot take .when()', inModule(({ bind }) => bind(Api).toValue(1).when(1))],
    ['provide(id, value)', () => root.createScope({ values: [[Api, 1]] })],
    ['inversify 8 Container', () => scopewell.createRootScope({ container: {} })],
    ['createRootScope() needs', () => scopewell.createRootScope([moduleOf(() => {})])],
    ['createScope() needs', () => root.createScope(null)],
    ['at "self"', () => root.get(loop)],
    ['{ id }', () => root.get(scopewell.factory(Api, { id: OrderId }))()],
  ])('says "%s"', (text, action) => {
    expect(failureOf(action)).toMatchObject({ code: 'INVALID', message: expect.stringContaining(text) });
  });
});

describe('an id that is missing', () => {
  const messageFor = (id, define) => failureOf(() => rootOf(define).get(id)).message;

  test('is traced to the module that binds it', () => {
    class OrderViewModel {}
    moduleOf(({ bind }) => bind(OrderViewModel).toSelf(), 'order-editing');
    const message = messageFor(OrderViewModel, ({ bind }) => bind(OrderId).toValue('1'));
    expect(message).toContain('The module "order-editing" binds it, but no scope here lists that module.');
    expect(message).not.toMatch(/provide\(|Did you mean/);
  });

  test('gets a suggestion only if a name is really near', () => {
    const define = ({ bind }) => bind(OrderId).toValue('1');
    expect(messageFor(token('OrderID'), define)).toContain('Did you mean OrderId?');
    expect(messageFor(token('OrderList'), define)).not.toContain('Did you mean');
  });
});

test('in production, a request gives no hints for a missing id, but verify does', () => {
  vi.stubEnv('NODE_ENV', 'production');
  onTestFinished(() => void vi.unstubAllEnvs());
  const modules = [
    moduleOf(({ bind }) => {
      bind(OrderId).toValue('1');
      bind(Api).toAlias(token('OrderID'));
    }),
  ];
  expect(failureOf(() => scopewell.createRootScope({ modules }).get(Api)).message).toMatch(/bind it in a module\.$/);
  expect(scopewell.verify({ modules })[0].message).toContain('Did you mean OrderId?');
});
