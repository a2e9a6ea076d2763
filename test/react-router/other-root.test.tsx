import { RouterProvider } from 'react-router/dom';
import { ContainerProvider } from 'scopewell';
import { expect, test } from 'vitest';
import { createApp, OrderPage, until } from './support.js';

test.runIf(process.env.NODE_ENV !== 'production')(
  'a provider with another root than the router is named, once',
  async () => {
    const app = createApp({ strict: true });
    app.create([{ path: 'orders/:id', scope: app.orderScope, Component: OrderPage }]);
    await app.stage.render(
      <ContainerProvider>
        <RouterProvider router={app.router} />
      </ContainerProvider>,
    );
    await app.go('/orders/1', 'order 1');
    await until(() => expect(app.stage.logged).toEqual([expect.stringContaining('<ContainerProvider scope={root}>')]));
    app.stage.logged.length = 0;
  },
);
