import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { createStaticHandler, createStaticRouter, StaticRouterProvider, createMemoryRouter, data } from 'react-router';
import { ContainerProvider, createRootScope, defineModule, provide, token, useService } from 'scopewell';
import { createScopedRouter, createStaticRoutes, fromParam } from 'scopewell/react-router';
import { describe, expect, test, vi } from 'vitest';
import { createApp, forgiveCaughtErrors, LinePage, Order, OrderId, OrderPage, until } from './support.js';

test('a server renders with the scopes of its loaders, mounts nothing, and the page hydrates', async () => {
  const app = createApp({});
  const loader = vi.fn(({ scope }) => scope.get(Order).id);
  const children = [{ path: 'lines/:line', scope: app.lineScope, Component: LinePage }];
  const routes = [{ path: '/orders/:id', scope: app.orderScope, loader, Component: OrderPage, children }];

  const serverRoot = createRootScope();
  const handler = createStaticHandler(createStaticRoutes(serverRoot, routes));
  const context = await handler.query(new Request('http://localhost/orders/1/lines/a'));
  const router = createStaticRouter(handler.dataRoutes, context);
  const element = document.createElement('div');
  element.innerHTML = renderToString(
    <ContainerProvider scope={serverRoot}>
      <StaticRouterProvider router={router} context={context} hydrate={false} />
    </ContainerProvider>,
  );
  expect(element.textContent).toBe('order 1 line 1.a');
  await serverRoot.dispose();
  expect(app.instances).toMatchObject([
    { mounts: 0, disposals: 1 },
    { mounts: 0, disposals: 1 },
  ]);

  const options = { initialEntries: ['/orders/1/lines/a'], hydrationData: { loaderData: context.loaderData } };
  app.router = createScopedRouter(app.root, routes, createMemoryRouter, options);
  const onRecoverableError = vi.fn();
  const client = hydrateRoot(element, app.ui(), { onRecoverableError });
  await until(() => expect(app.mounted()).toEqual(['1', '1.a']));
  expect(onRecoverableError).not.toHaveBeenCalled();
  expect(loader).toHaveBeenCalledOnce();
  client.unmount();
});

test('on a server, the loaders after an action load again', async () => {
  const [Status, database] = [token('Status'), { status: 'open' }];
  const modules = [defineModule('shop', ({ bind }) => void bind(Status).toAsync(async () => database.status))];
  const loader = ({ scope }) => scope.getAsync(Status);
  const action = (args) => loader(args).then(() => (database.status = 'shipped'));
  for (const [inRoot, inRoute] of [
    [modules, []],
    [[], modules],
  ]) {
    database.status = 'open';
    const routes = [{ id: 'order', path: '/', scope: { modules: inRoute }, loader, action }];
    const handler = createStaticHandler(createStaticRoutes(createRootScope({ modules: inRoot }), routes));
    const { loaderData } = await handler.query(new Request('http://localhost/', { method: 'POST' }));
    expect(loaderData).toEqual({ order: 'shipped' });
  }
});

test("on a server, a parser's 404 is the status of a route with no loader", async () => {
  function parse() {
    throw data(null, { status: 404 });
  }
  const routes = [{ path: '/:id', scope: { values: [fromParam(OrderId, 'id', parse)] } }];
  const handler = createStaticHandler(createStaticRoutes(createRootScope(), routes));
  expect((await handler.query(new Request('http://localhost/x'))).statusCode).toBe(404);
});

describe('initial', () => {
  const Title = token('Title');
  function routesFor(loader, extra?) {
    const build = vi.fn(async () => 'built');
    const titles = defineModule('titles', ({ bind }) => void bind(Title).toAsync(build));
    const scope = {
      modules: [titles],
      values: [fromParam(OrderId, 'id')],
      initial: (title) => [provide(Title, title)],
    };
    const children = [{ index: true, id: 'child', loader: (args) => args.scope.getAsync(Title), element: '' }];
    const Component = () => useService(Title);
    return {
      build,
      routes: [{ id: 'order', path: '/orders/:id', scope: { ...scope, ...extra }, loader, Component, children }],
    };
  }

  test.each([
    ['plain data', (title) => title],
    ['data()', (title) => data(title)],
    ['a Response', (title) => Response.json(title)],
  ])('starts the scopes of the server and of the browser from %s', async (_, wrap) => {
    const { build, routes } = routesFor(async ({ params }) => wrap(`loaded ${params.id}`));
    const serverRoot = createRootScope();
    const handler = createStaticHandler(createStaticRoutes(serverRoot, routes));
    const context = await handler.query(new Request('http://localhost/orders/1'));
    expect(context.loaderData).toEqual({ order: 'loaded 1', child: 'loaded 1' });
    await serverRoot.dispose();

    const app = createApp({});
    await app.start(routes, '/orders/1', { hydrationData: { loaderData: context.loaderData } });
    await app.stage.shows('loaded 1');
    await app.go('/orders/2', 'loaded 2');
    expect(app.router.state.loaderData.child).toBe('loaded 2');
    expect(build).not.toHaveBeenCalled();
  });

  test('an id that the scope does not own is INVALID', async () => {
    const app = createApp({});
    await app.start(routesFor(() => 'loaded', { initial: () => [provide(Order, {})] }).routes);
    await app.go('/orders/1', '[INVALID]');
    forgiveCaughtErrors(app);
  });
});
