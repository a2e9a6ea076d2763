import { createMemoryRouter, RouterProvider } from 'react-router';
import { ContainerProvider, createRootScope, defineModule, token } from 'scopewell';
import { createScopedRouter, fromParam } from 'scopewell/react-router';
import { expect, test, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { inEveryMode } from '../support/stage.js';
import { gate } from '../support/time.js';

const UserId = token('UserId');

inEveryMode((createStage) => {
  test("a route's eager service is built when the route shows, and not for a navigation that is overtaken", async () => {
    const { Service, instances } = probe();
    const analytics = defineModule('analytics', ({ bind }) => bind(Service).toSelf([UserId]).eager());
    const root = createRootScope();
    const routes = [
      { path: '/', element: 'home' },
      {
        path: '/:id',
        scope: { modules: [analytics], values: [fromParam(UserId, 'id')] },
        loader: ({ params }) => (params.id === 'slow' ? gate().promise : null),
        element: 'user',
      },
    ];
    const router = createScopedRouter(root, routes, createMemoryRouter);
    const stage = createStage();
    await stage.render(
      <ContainerProvider scope={root}>
        <RouterProvider router={router} />
      </ContainerProvider>,
    );
    for (const path of ['/slow', '/a']) await stage.run(() => router.navigate(path));
    await stage.shows('user');
    expect(instances).toMatchObject([{ id: 'a', mounted: 1, disposals: 0 }]);
    await stage.run(() => router.navigate('/'));
    await vi.waitFor(() => expect(instances).toMatchObject([{ id: 'a', mounted: 0, disposals: 1 }]));
  });
});
