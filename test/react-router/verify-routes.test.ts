import { Container } from 'inversify';
import { createMemoryRouter } from 'react-router';
import { createRootScope, defineModule, defineScope, provide, token } from 'scopewell';
import { createScopedRouter, fromParam, fromStore, verifyRoutes } from 'scopewell/react-router';
import { describe, expect, test, vi } from 'vitest';

const [Api, OrderId, Order, LineId, Line] = ['Api', 'OrderId', 'Order', 'LineId', 'Line'].map(token);
const build = vi.fn();
const app = defineModule('app', ({ bind }) => void bind(Api).toResultOf(build));
const order = defineModule('order', ({ bind }) => void bind(Order).toResultOf(build, [Api, OrderId]));
const line = defineModule('line', ({ bind }) => void bind(Line).toResultOf(build, [Order, LineId]));
const orderScope = { name: 'order', modules: [order], values: [fromParam(OrderId, 'id', build)] };
const lineRoute = { path: 'lines/:line', scope: { modules: [line], values: [fromParam(LineId, 'line')] } };

const check = (routes, root = { modules: [app] }) => verifyRoutes(root, routes);

describe('verifyRoutes', () => {
  test('sound routes have no problems, and nothing is built, parsed or loaded', async () => {
    const children = [{ children: [lineRoute] }];
    expect(
      await check([{ path: '/', children: [{ path: 'orders/:id', scope: orderScope, loader: build, children }] }]),
    ).toEqual([]);
    expect(build).not.toHaveBeenCalled();
  });

  test('a value that a route does not give is missing', async () => {
    const problems = await check([{ path: 'orders/:id', scope: { name: 'order', modules: [order] } }]);
    expect(problems).toMatchObject([{ code: 'MISSING', path: ['Order', 'OrderId'] }]);
  });

  test('the store of a fromStore has to be in a scope above', async () => {
    const scope = { modules: [order], values: [fromStore(OrderId, Api, build)] };
    expect(await check([{ scope }])).toEqual([]);
    expect(await check([{ scope: { ...scope, modules: [app, order] } }], {})).toMatchObject([
      { code: 'MISSING', path: ['fromStore(OrderId)', 'Api'] },
    ]);
  });

  test("a route does not see its sibling's scope", async () => {
    expect(await check([{ path: 'orders/:id', scope: orderScope }, lineRoute])).toMatchObject([
      { path: ['Line', 'Order'] },
    ]);
  });

  test.each([
    ['function', (scope) => async () => ({ scope })],
    ['object', (scope) => ({ scope: async () => scope })],
  ])('it loads the scope from a lazy %s', async (_, lazyOf) => {
    const routes = [{ path: 'orders/:id', lazy: lazyOf(orderScope), children: [lineRoute] }];
    expect(await check(routes)).toEqual([]);
    expect(await check(routes, {})).toMatchObject([{ code: 'MISSING', path: ['Line', 'Order', 'Api'] }]);
  });

  test('it rejects if a lazy route cannot be loaded', async () => {
    await expect(check([{ lazy: () => Promise.reject(new Error('no such file')) }])).rejects.toThrow('no such file');
  });

  test('children are the <Scope>s of a page', async () => {
    const page = (provides) => [{ path: ':id', scope: { ...orderScope, children: [{ modules: [line], provides }] } }];
    expect(await check(page([LineId]))).toEqual([]);
    expect(await check(page([]))).toMatchObject([{ code: 'MISSING', path: ['Line', 'LineId'] }]);
  });

  test('children may be definitions', async () => {
    const page = (values) => [
      { path: ':id', scope: { ...orderScope, children: [defineScope({ modules: [line], values })] } },
    ];
    expect(await check(page({ line: LineId }))).toEqual([]);
    expect(await check(page({}))).toMatchObject([{ code: 'MISSING', path: ['Line', 'LineId'] }]);
  });

  test("the root's container, provides and children count, as do a route's fixed values", async () => {
    const container = new Container();
    container.bind(Api).toConstantValue({});
    const routes = [{ scope: { modules: [order], values: [provide(OrderId, '1')] } }];
    expect(await check(routes, { container })).toEqual([]);
    expect(await check(routes, { provides: [Api] })).toEqual([]);
    expect(await check([], { children: [{ modules: [order], provides: [OrderId] }] })).toMatchObject([
      { path: ['Order', 'Api'] },
    ]);
  });

  test('a parameter must be in a path above, at or below its route', async () => {
    expect(await check([{ path: ':id?', children: [{ index: true, scope: orderScope }] }])).toEqual([]);
    expect(await check([{ scope: orderScope, children: [{ path: ':id.json' }] }])).toEqual([]);
    expect(await check([{ path: 'files/*', scope: { values: [fromParam(OrderId, '*')] } }])).toEqual([]);
    expect(await check([{ path: 'orders/:orderId', scope: orderScope }])).toEqual([
      { code: 'INVALID', path: [], message: expect.stringMatching(/"id".*"orders\/:orderId".*Use one of: orderId/) },
    ]);
  });

  test('a malformed scope is a problem, and hides no other', async () => {
    const problems = await check([{ path: 'a', scope: { modules: [undefined] } }, lineRoute]);
    expect(problems.map(({ code }) => code)).toEqual(['INVALID', 'MISSING']);
  });

  test.each([
    ['routes in place of the root', () => verifyRoutes([], undefined)],
    ['a scope in place of the root', () => verifyRoutes(createRootScope(), [])],
    ['no routes', () => verifyRoutes({}, undefined)],
  ])('it rejects %s', async (_, call) => {
    await expect(call()).rejects.toMatchObject({ code: 'INVALID' });
  });
});

describe('bad input', () => {
  const root = createRootScope();
  const route = (properties) => () => createScopedRouter(root, [{ path: 'a', ...properties }], createMemoryRouter);

  test.each([
    [/needs a scope from createRootScope/, () => createScopedRouter(app, [{}], createMemoryRouter)],
    [
      /first argument of createScopedRouter\(root, routes.*createRootScope/,
      () => createScopedRouter([{}], createMemoryRouter),
    ],
    [/routes needs an array.*circular import/, () => createScopedRouter(root, undefined, createMemoryRouter)],
    [/needs route objects/, () => createScopedRouter(root, [undefined], createMemoryRouter)],
    [/third argument.*createBrowserRouter/, () => createScopedRouter(root, [{}])],
    [/needs a data router/, () => createScopedRouter(root, [{}], () => undefined)],
    [/route "a" needs \{ name, modules, values \}/, route({ scope: order })],
    [/route "a" has an unknown option "module"/, route({ scope: { module: [order] } })],
    [/scope.modules of the route "a" needs an array/, route({ scope: { modules: order } })],
    [/route "a" needs modules/, route({ scope: { modules: [undefined] } })],
    [/route "a" needs a string as its name/, route({ scope: { name: 1 } })],
    [
      /route "a" needs values from fromParam\(\), fromStore\(\) or provide\(\)/,
      route({ scope: { values: [OrderId] } }),
    ],
    [/children of the route "a" needs an array/, route({ children: {} })],
    [/lazy of the route "a" needs a function/, route({ lazy: Promise.resolve({}) })],
    [/an index route/, route({ children: [{ index: true, scope: [] }] })],
    [/fromParam\(\) needs a token or a class/, () => fromParam(undefined, 'id')],
    [/fromParam\(\) needs a name/, () => fromParam(OrderId)],
    [/third argument of fromParam/, () => fromParam(OrderId, 'id', 'number')],
  ])('%s', (message, call) => {
    expect(call).toThrow(message);
    expect(call).toThrow(expect.objectContaining({ code: 'INVALID' }));
  });
});
