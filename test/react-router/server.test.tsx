import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { createStaticHandler, createStaticRouter, StaticRouterProvider, createMemoryRouter } from 'react-router';
import { ContainerProvider, createRootScope } from 'scopewell';
import { createScopedRouter, createStaticRoutes } from 'scopewell/react-router';
import { expect, test, vi } from 'vitest';
import { createApp, LinePage, Order, OrderPage, until } from './support.js';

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
