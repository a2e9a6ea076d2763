import fc from 'fast-check';
import { Suspense, useEffect, useLayoutEffect } from 'react';
import { Outlet, redirect, useParams } from 'react-router';
import { defineModule, token, useService } from 'scopewell';
import { expect, test } from 'vitest';
import { sleep } from '../support/time.js';
import { Line, LinePage, Order, OrderPage, post, until, withAndWithoutStrictMode } from './support.js';

const Slow = token('Slow');
const slow = defineModule('slow', ({ bind }) => void bind(Slow).toAsync(() => sleep(4)));

const paths = ['/', '/nowhere', '/orders/broken/lines/a', '/orders/1/lines/broken'].concat(
  ['1', '2'].flatMap((id) => ['', '?q', '/slow', '/lines/a', '/lines/b'].map((rest) => `/orders/${id}${rest}`)),
);

function walksOf(kinds, targets) {
  const step = fc.record({
    kind: fc.constantFrom('go', 'go', 'go', 'flush', 'submit', 'back', 'revalidate', ...kinds),
    path: fc.constantFrom(...paths, ...targets),
    pause: fc.constantFrom(undefined, 0, 3, 12),
  });
  const walk = fc.record({ steps: fc.array(step, { minLength: 40, maxLength: 40 }) });
  return fc.sample(walk, { seed: 5, numRuns: Number(process.env.WALKS ?? 3) });
}

// Apart, because after a fetcher's redirect React Router does not abort the navigation that it replaces, and both land.
const walks = [...walksOf(['load', 'post'], []), ...walksOf([], ['/orders/moved'])];

/** Routes that write down each time a service is the wrong one, disposed, or shown without having been loaded. */
function suspiciousRoutes(app, faults) {
  const handler =
    (id, idOf) =>
    async ({ scope, params, request }) => {
      const service = scope.get(id);
      if (service.id !== idOf(params)) faults.push(`${request.url} got ${service.id}`);
      if (request.method === 'GET') service.loaded = true;
      await sleep(2);
      const isWanted = request.method !== 'GET' || !request.signal.aborted;
      if (isWanted && service.disposals) faults.push(`${request.method} ${request.url} lost its scope`);
      if (service.id.endsWith('broken')) throw new Error('broken');
      return service.id === 'moved' ? redirect('/orders/2/lines/a') : null;
    };
  const page = (id, idOf) =>
    function Page() {
      const service = useService(id);
      const expected = idOf(useParams());
      const check = () => {
        if (service.disposals || !service.loaded || service.id !== expected)
          faults.push(`${expected} showed ${JSON.stringify(service)}`);
      };
      useLayoutEffect(() => (check(), check));
      useEffect(() => (check(), check));
      return (
        <>
          {service.id}{' '}
          <Suspense>
            <Outlet />
          </Suspense>
        </>
      );
    };
  const parts = (...args) => ({ loader: handler(...args), action: handler(...args), Component: page(...args) });
  const children = [
    { path: 'slow', scope: { modules: [slow] }, Component: () => useService(Slow) ?? null },
    { path: 'lines/:line', scope: app.lineScope, ...parts(Line, ({ id, line }) => `${id}.${line}`) },
  ];
  return [{ path: 'orders/:id', scope: app.orderScope, ...parts(Order, ({ id }) => id), children }];
}

function take(router, { kind, path }, index) {
  if (kind === 'back') return router.navigate(-1);
  if (kind === 'revalidate') return router.revalidate();
  if (kind === 'load' || kind === 'post')
    return router.fetch(`fetcher ${index}`, 'layout', path, kind === 'post' ? post : {});
  return router.navigate(path, kind === 'submit' ? post : { flushSync: kind === 'flush' });
}

/** The services that the router's state calls for, once everything has settled. */
function expectedLive({ errors, matches }) {
  const { id, line } = matches[0].params;
  return errors || !id ? [] : line ? [id, `${id}.${line}`] : [id];
}

withAndWithoutStrictMode((createApp) => {
  test('200 navigations leave as many scopes as there were', async () => {
    const app = createApp();
    const scopes = new Set();
    const loader = ({ scope }) => scopes.add(scope) && scope.get(Order).id;
    const children = [{ path: 'lines/:line', scope: app.lineScope, loader, Component: LinePage }];
    await app.start(
      [{ path: 'orders/:id', scope: app.orderScope, loader, Component: OrderPage, children }],
      '/orders/0',
    );
    for (let count = 1; count < 200; count++) {
      await app.router.navigate(`/orders/${count}/lines/a`);
      // React sees some of the pages and skips the others.
      if (count % 3) await sleep();
    }
    await app.go('/orders/0', 'order 0');
    await app.hasLive('0');
    expect(scopes.size).toBe(400);
    await until(() => expect([...scopes].filter(({ disposed }) => !disposed)).toHaveLength(1));
  });

  test.each(walks)(
    'random walk %# never shows or runs with a wrong scope, and leaves only the last page',
    async ({ steps }) => {
      const app = createApp();
      const faults = [];
      await app.start(suspiciousRoutes(app, faults));
      for (const [index, each] of steps.entries()) {
        void take(app.router, each, index);
        if (each.pause !== undefined) await sleep(each.pause);
      }
      await until(() => expect(app.live()).toEqual(expectedLive(app.router.state)));
      expect(faults).toEqual([]);
    },
  );
});
