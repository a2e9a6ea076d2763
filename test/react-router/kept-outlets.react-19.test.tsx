import { AnimatePresence, motion, usePresence } from 'motion/react';
import { Activity, useEffect, useState } from 'react';
import { useLocation, useOutlet, useParams } from 'react-router';
import { provide, Scope, token, useInstance, useService } from 'scopewell';
import { fromParam } from 'scopewell/react-router';
import { describe, expect, test } from 'vitest';
import { gate } from '../support/time.js';
import { Line, LinePage, Order, OrderId, OrderPage, post, until, withAndWithoutStrictMode } from './support.js';

const loadOrder = ({ scope }) => scope.get(Order).serial;
const orderRoute = (app, extra?) => ({
  path: 'orders/:id',
  scope: app.orderScope,
  loader: loadOrder,
  Component: OrderPage,
  ...extra,
});

/** A layout whose pages fade out. An exit ends when its animation has, and the test has called `finish`. */
function animated(mode?) {
  let exit = gate();
  function Delay() {
    const [isPresent, remove] = usePresence();
    useEffect(() => void (isPresent || exit.promise.then(remove)), [isPresent, remove]);
    return null;
  }
  function Layout() {
    return (
      <AnimatePresence mode={mode}>
        <motion.div key={useLocation().pathname} exit={{ opacity: 0 }} transition={{ duration: 0.01 }}>
          <Delay />[{useOutlet()}]
        </motion.div>
      </AnimatePresence>
    );
  }
  return { Layout, finish: () => (exit.resolve(), (exit = gate())) };
}

/** A layout that keeps the first outlet of each path in a tab. */
function Tabs() {
  const { pathname } = useLocation();
  const outlet = useOutlet();
  const [tabs, setTabs] = useState({});
  if (tabs[pathname] !== outlet) setTabs({ ...tabs, [pathname]: outlet });
  return Object.entries(tabs).map(([path, kept]) => (
    <Activity key={path} mode={path === pathname ? 'visible' : 'hidden'}>
      {kept}
    </Activity>
  ));
}

withAndWithoutStrictMode((createApp) => {
  test.each([
    ['/orders/2', 'order 2', ['1', '2']],
    ['/customers/77', 'customer', ['1']],
    ['/about', 'about', ['1']],
  ])('a page that fades out on the way to %s keeps its own scope', async (to, text, ids) => {
    const app = createApp();
    const { Layout, finish } = animated();
    const scope = { modules: [app.order], values: [fromParam(OrderId, 'id', (raw) => raw.trim())] };
    const others = [
      { path: 'customers/:id', element: 'customer' },
      { path: 'about', element: 'about' },
    ];
    await app.start([{ Component: Layout, children: [orderRoute(app, { scope }), ...others] }], '/orders/1');
    await app.stage.shows('[order 1]');
    await app.go(to, `[order 1][${text}]`);
    expect(app.mounted()).toEqual(ids);
    finish();
    await app.stage.shows(`[${text}]`);
    await app.hasLive(...ids.slice(1));
    expect(app.instances.map(({ id }) => id)).toEqual(ids);
  });

  test('a page that waits for an exit mounts with the scope that its loader filled', async () => {
    const app = createApp();
    const { Layout, finish } = animated('wait');
    await app.start([{ Component: Layout, children: [orderRoute(app)] }], '/orders/1');
    await app.stage.shows('[order 1]');
    for (const id of [2, 3]) await app.go(`/orders/${id}`, '[order 1]');
    await app.hasLive('1', '3');
    finish();
    await app.stage.shows('[order 3]');
    await app.hasLive('3');
    expect(app.instances).toHaveLength(3);
  });

  test('a return during the exit finds the scope', async () => {
    const app = createApp();
    const { Layout } = animated();
    await app.start([{ Component: Layout, children: [orderRoute(app)] }], '/orders/1');
    await app.go('/orders/2', '[order 1][order 2]');
    await app.go(-1);
    await app.idle();
    expect(app.instances.map(({ id }) => id)).toEqual(['1', '2']);
  });

  test("a leaving page keeps its scope and its own instances while the layout's scope is replaced", async () => {
    const app = createApp();
    const { Layout, finish } = animated();
    const Page = () => `${useService(Line).id}#${useInstance(Line).serial}`;
    const children = [{ path: 'lines/:line', scope: app.lineScope, Component: Page }];
    await app.start([orderRoute(app, { Component: Layout, children })], '/orders/1/lines/a');
    await until(() => expect(app.stage.text()).toMatch(/^\[1\.a#\d+]$/));
    const first = app.stage.text();
    await app.go('/orders/2/lines/a');
    await until(() => expect(app.stage.text()).toContain(`${first}[2.a#`));
    finish();
    await until(() => expect(app.live().filter((id) => id.startsWith('1'))).toEqual([]));
  });

  test('a leaving page with no scope of its own keeps the scopes that were above it', async () => {
    const app = createApp();
    const { Layout, finish } = animated();
    const Tab = token('Tab');
    const Shell = () => (
      <Scope values={[provide(Tab, `tab ${useParams().id}`)]}>
        <Layout />
      </Scope>
    );
    const children = [{ path: 'notes', Component: () => `${useService(Order).id} ${useService(Tab)}` }];
    await app.start([orderRoute(app, { Component: Shell, children })], '/orders/1/notes');
    await app.stage.shows('[1 tab 1]');
    const { mounts } = app.instances[0];
    await app.go('/orders/2/notes', '[1 tab 1][2 tab 2]');
    expect(app.instances[0]).toMatchObject({ mounts, mounted: 1, disposals: 0 });
    finish();
    await app.hasLive('2');
  });

  test.each([
    ['nothing, if a loader was to fill it', loadOrder, ''],
    ['with a new scope, if it has no loader', undefined, 'order 1'],
  ])('an outlet that is first rendered after its scope has ended shows %s', async (_, loader, text) => {
    const app = createApp();
    function Late() {
      const [first] = useState(useOutlet());
      return useLocation().pathname === '/late' ? first : 'waiting';
    }
    const children = [orderRoute(app, { loader }), { path: 'other', element: '' }, { path: 'late', element: '' }];
    await app.start([{ Component: Late, HydrateFallback: () => null, children }]);
    await app.go('/orders/1', 'waiting');
    await app.go('/other');
    await app.hasLive();
    await app.go('/late', text);
  });

  test('an outlet whose scope has ended does not take the next one for its URL', async () => {
    const app = createApp();
    function Late() {
      const [first] = useState(useOutlet());
      return useLocation().pathname === '/orders/1/notes' ? 'waiting' : first;
    }
    const order = orderRoute(app, { children: [{ path: 'notes', loader: loadOrder, element: ' notes' }] });
    const children = [order, { path: 'other', element: '' }];
    await app.start([{ Component: Late, HydrateFallback: () => null, children }], '/orders/1/notes');
    await app.stage.shows('waiting');
    await app.go('/other');
    await app.hasLive();
    await app.go('/orders/1', '');
    await app.hasLive('1');
    await app.go('/orders/1?again', '');
    expect(app.stage.text()).toBe('');
  });

  test('an error page that fades out keeps its scope, as does a lazy one with an optional parameter', async () => {
    const app = createApp();
    const { Layout, finish } = animated();
    const Failed = () => `failed ${useService(Order).id}`;
    const failing = orderRoute(app, { loader: () => Promise.reject(new Error('down')), ErrorBoundary: Failed });
    const lazy = { path: 'drafts/:id?', lazy: async () => ({ scope: app.orderScope, Component: OrderPage }) };
    await app.start([{ Component: Layout, children: [failing, lazy] }], '/orders/1');
    await app.go('/drafts/2', '[failed 1][order 2]');
    await app.go('/drafts', '[failed 1][order 2][order ]');
    finish();
    await app.hasLive(undefined);
  });

  describe('in tabs', () => {
    test("a hidden tab's fetcher gets the tab's scope", async () => {
      const app = createApp();
      const posted = [];
      const action = (args) => posted.push(loadOrder(args));
      await app.start([{ Component: Tabs, children: [orderRoute(app, { action })] }], '/orders/1');
      await app.stage.shows('order 1');
      await app.go('/orders/2', 'order 2');
      await app.fetch('save', '/orders/1', post);
      expect([posted, app.live()]).toEqual([[1], ['1', '2']]);
    });

    test('a hidden tab keeps its scope, and a return to it finds that scope', async () => {
      const app = createApp();
      const loaded = [];
      const loader = (args) => loaded.push(loadOrder(args));
      const route = orderRoute(app, { loader, shouldRevalidate: () => false });
      await app.start([{ Component: Tabs, children: [route] }], '/orders/1');
      await app.stage.shows('order 1');
      for (const id of [2, 3, 1]) await app.go(`/orders/${id}`, `order ${id}`);
      expect(app.live()).toEqual(['1', '2', '3']);
      expect(app.mounted()).toEqual(['1']);
      // The router's data was order 3's, so the loader runs again.
      expect(loaded).toEqual([1, 2, 3, 1]);
      await app.go('/', 'home');
      await app.hasLive();
    });

    test("a return to a tab finds its parent route's scope too", async () => {
      const app = createApp();
      const children = [{ path: 'lines/:line', scope: app.lineScope, Component: LinePage }];
      await app.start([orderRoute(app, { Component: Tabs, children })], '/orders/1/lines/a');
      await app.stage.shows(' line 1.a');
      await app.go('/orders/2/lines/a', ' line 2.a');
      await app.go('/orders/1/lines/a', ' line 1.a');
      expect(app.instances.map(({ id }) => id)).toEqual(['1', '1.a', '2', '2.a']);
      expect(app.mounted()).toEqual(['1', '1.a']);
    });
  });
});
