import { ContainerProvider } from 'scopewell';
import { createScopedRouter } from 'scopewell/react-router';
import { expect, test } from 'vitest';
import * as copy from '../../node_modules/react-router/dist/production/index.mjs';
import { createApp, OrderPage } from './support.js';

test('routes work with another build of React Router than the one that scopewell imports, as under Vitest', async () => {
  expect(copy.UNSAFE_RouteContext).not.toBe((await import('react-router')).UNSAFE_RouteContext);
  const app = createApp({ strict: true });
  const routes = [{ path: '/:id', scope: app.orderScope, children: [{ index: true, Component: OrderPage }] }];
  app.router = createScopedRouter(app.root, routes, copy.createMemoryRouter, { initialEntries: ['/1'] });
  await app.stage.render(
    <ContainerProvider scope={app.root}>
      <copy.RouterProvider router={app.router} />
    </ContainerProvider>,
  );
  await app.stage.shows('order 1');
  await app.go('/2', 'order 2');
  await app.hasLive('2');
});
