import { createRootRoute, createRoute, notFound, redirect } from '@tanstack/react-router';
import { createRootScope, defineModule, defineScope, provide, token } from 'scopewell';
import { openRouteScope, verifyRoutes } from 'scopewell/tanstack-router';
import { expect, test } from 'vitest';

const [OrderId, Order, Line, Api] = ['OrderId', 'Order', 'Line', 'Api'].map((name) => token(name));
const unused = () => expect.unreachable('verifyRoutes builds and loads nothing');
const app = defineModule('app', ({ bind }) => void bind(Api).toResultOf(unused));
const order = defineModule('order', ({ bind }) => void bind(Order).toResultOf(unused, [Api, OrderId]));
const line = defineModule('line', ({ bind }) => void bind(Line).toResultOf(unused, [Order]));

const openOrder = (ctx) => openRouteScope(ctx, { modules: [order], values: [provide(OrderId, ctx.params.id)] });
const orderRoute = { path: 'orders/$id', beforeLoad: openOrder, loader: unused };
const lineRoute = { path: 'lines', beforeLoad: (ctx) => openRouteScope(ctx, { modules: [line] }) };

function grow(parent, routes) {
  return parent.addChildren(
    routes.map(({ children, ...options }) => {
      const route = createRoute({ getParentRoute: () => parent, ...options });
      return children ? grow(route, children) : route;
    }),
  );
}

async function problemsOf(...routes) {
  const problems = await verifyRoutes({ modules: [app] }, grow(createRootRoute(), routes));
  return problems.map(({ code, path, message }) => `${code} ${path.join(' ') || message}`);
}

test('sound routes have no problems, through routes with no scope too', async () => {
  expect(await problemsOf({ ...orderRoute, children: [{ id: 'layout', children: [lineRoute] }] })).toEqual([]);
});

test("a forgotten value is missing, and so is a sibling's service", async () => {
  const forgetful = { path: 'a', beforeLoad: (ctx) => openRouteScope(ctx, { modules: [order] }) };
  expect(await problemsOf(forgetful)).toEqual(['MISSING Order OrderId']);
  expect(await problemsOf(orderRoute, lineRoute)).toEqual(['MISSING Line Order']);
});

test('children are the scopes of a page, as descriptions or definitions', async () => {
  const children = [{ modules: [line] }, defineScope({ modules: [order], values: { id: OrderId } })];
  expect(await problemsOf({ path: 'a', beforeLoad: (ctx) => openRouteScope(ctx, { children }) })).toEqual([
    'MISSING Line Order',
  ]);
});

test('a guard before the scope passes, and nothing after it runs', async () => {
  async function beforeLoad(ctx) {
    const { user } = await ctx.context.scope.get(Api).session();
    if (!user || Number.isNaN(Number(ctx.params.id))) throw redirect({ to: '/login' });
    openOrder(ctx);
    unused();
  }
  expect(await problemsOf({ path: 'orders/$id', beforeLoad, children: [lineRoute] })).toEqual([]);
});

test('a login route that redirects a signed-in user is no problem, and the routes beside it are checked', async () => {
  function beforeLoad({ context, search }) {
    if (context.auth.isAuthenticated) throw redirect({ to: search.redirect });
  }
  const login = { path: 'login', beforeLoad, component: () => null };
  expect(await problemsOf(login, orderRoute)).toEqual([]);
  expect(await problemsOf(login, lineRoute)).toEqual(['MISSING Line Order']);
});

test.each([
  ['throws a redirect', () => Promise.reject(redirect({ to: '/' }))],
  ['returns one', () => redirect({ to: '/' })],
  ['finds nothing', () => Promise.reject(notFound())],
  ['needs a browser', () => window.name],
])('a beforeLoad that %s says nothing of the routes below, unless its scope is described', async (_, beforeLoad) => {
  const admin = { path: 'admin', beforeLoad, children: [lineRoute] };
  expect(await problemsOf(admin)).toEqual([]);
  expect(await problemsOf({ ...admin, staticData: { scope: {} } })).toEqual(['MISSING Line Order']);
  expect(await problemsOf({ path: 'admin', beforeLoad, staticData: { scope: { modules: [order] } } })).toEqual([
    'MISSING Order OrderId',
  ]);
});

test('wrong options of openRouteScope are a problem', async () => {
  const beforeLoad = (ctx) => openRouteScope(ctx, { modules: [undefined] });
  expect(await problemsOf({ path: 'a', beforeLoad })).toEqual([expect.stringMatching(/^INVALID openRouteScope/)]);
});

test('wrong arguments are named', async () => {
  await expect(verifyRoutes(createRootScope(), createRootRoute())).rejects.toThrow(/first argument/);
  await expect(verifyRoutes({}, [])).rejects.toThrow(/the route tree/);
});
