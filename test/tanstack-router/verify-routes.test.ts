import { createRootRoute, createRoute, redirect } from '@tanstack/react-router';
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

test('a beforeLoad that throws is reported, unless its route only redirects or describes its scope', async () => {
  const beforeLoad = () => Promise.reject(redirect({ to: '/' }));
  expect(await problemsOf({ path: 'old', beforeLoad })).toEqual([]);
  expect(await problemsOf({ path: 'admin', beforeLoad, children: [lineRoute] })).toEqual([
    expect.stringMatching(/^INVALID The beforeLoad of the route "admin" threw[^]*staticData/),
  ]);
  const staticData = { scope: { modules: [order] } };
  expect(await problemsOf({ path: 'admin', beforeLoad, staticData })).toEqual(['MISSING Order OrderId']);
});

test('wrong arguments are named', async () => {
  await expect(verifyRoutes(createRootScope(), createRootRoute())).rejects.toThrow(/first argument/);
  await expect(verifyRoutes({}, [])).rejects.toThrow(/the route tree/);
});
