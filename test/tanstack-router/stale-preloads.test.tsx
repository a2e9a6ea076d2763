import { createApp, Order, until } from './support.js';
import { Outlet } from '@tanstack/react-router';
import { defineModule, token, useService } from 'scopewell';
import { openRouteScope, scoped } from 'scopewell/tanstack-router';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { gate } from '../support/time.js';

const Price = token('Price');

/** A page whose service reads `server.price` once. `loadIn` says where the route asks for it. */
async function createShop({ loadIn = 'loader', route, router } = {}) {
  const app = createApp();
  const server = { price: 'old', loads: 0, open: 0, wait: async () => {} };
  async function load() {
    const { price } = server;
    server.loads++;
    await server.wait();
    server.open++;
    return { price, dispose: () => server.open-- };
  }
  const prices = defineModule('prices', ({ bind }) => void bind(Price).toAsync(load));
  const loader = ({ context }) => context.scope.getAsync(Price).then(() => {});
  async function beforeLoad(ctx) {
    const context = openRouteScope(ctx, { modules: [prices] });
    if (loadIn === 'beforeLoad') await loader({ context });
    return context;
  }
  const item = {
    path: 'item',
    component: scoped(() => useService(Price).price),
    ...(loadIn === 'a child' && { loader, ...route }),
  };
  const own = loadIn === 'a child' ? {} : { ...(loadIn === 'loader' && { loader }), ...route };
  await app.start([{ path: 'shop', beforeLoad, component: scoped(Outlet), children: [item], ...own }], '/', router);
  await app.stage.shows('home');
  return { app, server };
}

/** Moves the date on, and fires no timer, as in a tab that has slept. */
function skip(milliseconds) {
  vi.setSystemTime(Date.now() + milliseconds);
  onTestFinished(() => vi.useRealTimers());
}

const invalidate = (app) => app.router.invalidate();
const onlyShop = { filter: ({ routeId }) => routeId.startsWith('/shop') };

const endings = [
  ['invalidate()', {}, invalidate],
  ['the default stale time', {}, () => skip(30_000)],
  ["the router's stale time", { router: { defaultPreloadStaleTime: 9000 } }, () => skip(9000)],
  ["the route's stale time", { route: { preloadStaleTime: 9000 } }, () => skip(9000)],
  ['a stale time of 0', { router: { defaultPreloadStaleTime: 0 } }, () => {}],
  ['shouldReload', { route: { shouldReload: () => true } }, () => {}],
];
const endingsOfData = [
  ['invalidate() with a filter', {}, (app) => app.router.invalidate(onlyShop)],
  ['clearCache()', {}, (app) => app.router.clearCache()],
];

describe.each(['loader', 'a child', 'beforeLoad'])('a preload that loads in %s', (loadIn) => {
  describe.each([...endings, ...(loadIn === 'beforeLoad' ? [] : endingsOfData)])('after %s', (_, options, end) => {
    test.each(['a click', 'a second hover and a click'])('%s shows new data', async (steps) => {
      const { app, server } = await createShop({ loadIn, ...options });
      await app.preload('/shop/item');
      server.price = 'new';
      await end(app);
      if (steps !== 'a click') {
        await app.preload('/shop/item');
        await until(() => expect(server.loads).toBe(2));
      }
      await app.go('/shop/item', 'new');
      await until(() => expect(server.open).toBe(1));
    });
  });

  test('is used while the router trusts it', async () => {
    const { app, server } = await createShop({ loadIn });
    await app.preload('/shop/item');
    server.price = 'new';
    skip(29_000);
    await app.preload('/shop/item');
    await app.router.invalidate({ filter: () => false });
    await app.go('/shop/item', 'old');
    expect(server.loads).toBe(1);
  });

  test.each([
    ['invalidate()', {}, invalidate],
    ['its stale time', { route: { preloadStaleTime: 20 } }, () => {}],
  ])('is disposed by %s, with no click', async (_, options, end) => {
    const { app, server } = await createShop({ loadIn, ...options });
    await app.preload('/shop/item');
    await end(app);
    await until(() => expect(server).toMatchObject({ loads: 1, open: 0 }));
  });

  test('is given up if it is invalidated while it runs', async () => {
    const { app, server } = await createShop({ loadIn });
    const slow = gate();
    server.wait = () => slow.promise;
    void app.preload('/shop/item');
    await until(() => expect(server.loads).toBe(1));
    server.price = 'new';
    await app.router.invalidate(onlyShop);
    slow.resolve();
    await app.go('/shop/item', 'new');
  });
});

test('with shouldReload: false, a preload does not go stale', async () => {
  const { app, server } = await createShop({ route: { shouldReload: false } });
  await app.preload('/shop/item');
  server.price = 'new';
  skip(60_000);
  await app.go('/shop/item', 'old');
});

test('a stale layout is not kept by the preload of a child, finished or not', async () => {
  const app = createApp();
  const loader = ({ params, context }) =>
    params.line === 'slow' && context.scope.get(Order).serial === 1 && gate().promise;
  await app.start([app.orderRoute({ children: [app.lineRoute({ loader })] })]);
  await app.preload('/orders/1');
  skip(20_000);
  await app.preload('/orders/1/lines/a');
  void app.preload('/orders/1/lines/slow');
  skip(20_000);
  await app.go('/orders/1/lines/slow', 'order 1 line 1.slow');
  expect(app.instances[0].disposals).toBe(1);
});

test("the page's own stale data ends no preload below it", async () => {
  const app = createApp();
  await app.start([app.orderRoute({ children: [app.lineRoute()] })], '/orders/1');
  await app.stage.shows('order 1');
  skip(60_000);
  await app.preload('/orders/1/lines/a');
  await app.go('/orders/1/lines/a', 'order 1 line 1.a');
  expect(app.built()).toEqual(['1', '1.a']);
});
