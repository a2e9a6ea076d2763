import { redirect, useFetcher } from 'react-router';
import { abortSignal } from 'scopewell';
import { expect, test } from 'vitest';
import { gate } from '../support/time.js';
import { Line, Order, OrderPage, post, until, withAndWithoutStrictMode } from './support.js';

function orderRoute(app, extra) {
  return { id: 'order', path: 'orders/:id', scope: app.orderScope, Component: OrderPage, ...extra };
}

/** A handler that records the order that it got, and ends when the test says so. */
function slowHandler() {
  const { promise, resolve } = gate();
  const orders = [];
  return { orders, finish: () => resolve(null), handler: ({ scope }) => orders.push(scope.get(Order)) && promise };
}

withAndWithoutStrictMode((createApp) => {
  test('a fetcher that posts to another order gets a scope of its own, until it settles', async () => {
    const app = createApp();
    const { handler, orders, finish } = slowHandler();
    function Page() {
      const fetcher = useFetcher();
      return (
        <button onClick={() => fetcher.submit({}, { method: 'post', action: '/orders/2' })}>
          <OrderPage /> {fetcher.state}
        </button>
      );
    }
    await app.start([orderRoute(app, { action: handler, Component: Page })], '/orders/1');
    await app.stage.shows('order 1 idle');
    app.stage.element.querySelector('button').click();
    await app.stage.shows('order 1 submitting');
    expect(orders).toMatchObject([{ id: '2', disposals: 0 }]);
    finish();
    await app.stage.shows('order 1 idle');
    expect(app.instances).toMatchObject([
      { id: '1', mounted: 1, disposals: 0 },
      { id: '2', mounts: 0, disposals: 1 },
    ]);
  });

  test('a fetcher with the values of the page uses its scope, as does the revalidation after it', async () => {
    const app = createApp();
    const orders = [];
    const handler = ({ scope }) => orders.push(scope.get(Order));
    await app.start([orderRoute(app, { loader: handler, action: handler })], '/orders/1');
    await app.router.fetch('save', 'order', '/orders/1', post);
    await app.router.fetch('read', 'order', '/orders/1?fields=total');
    expect(orders).toHaveLength(4);
    expect(app.instances).toMatchObject([{ id: '1', disposals: 0 }]);
  });

  test("a fetcher for a route that is not shown shares the page's part of the way", async () => {
    const app = createApp();
    const children = [{ path: 'lines/:line', scope: app.lineScope, loader: ({ scope }) => scope.get(Line).id }];
    await app.start([orderRoute(app, { children })], '/orders/1');
    await app.stage.shows('order 1');
    await app.router.fetch('near', 'order', '/orders/1/lines/a');
    await app.router.fetch('far', 'order', '/orders/2/lines/a');
    expect(app.instances.map(({ id }) => id)).toEqual(['1', '1.a', '2', '2.a']);
    expect(app.live()).toEqual(['1']);
  });

  test('two fetchers and a navigation for one order each have their own scope', async () => {
    const app = createApp();
    const { handler, orders, finish } = slowHandler();
    const loaded = gate();
    await app.start([orderRoute(app, { action: handler, loader: ({ scope }) => scope.get(Order) && loaded.promise })]);
    await app.fetch('first', '/orders/2', post);
    await app.go('/orders/2');
    await app.fetch('second', '/orders/2', post);
    expect(app.live()).toEqual(['2', '2', '2']);
    finish();
    await app.hasLive('2');
    loaded.resolve();
    await app.stage.shows('order 2');
    expect(app.instances).toHaveLength(3);
    expect(orders.map(({ disposals }) => disposals)).toEqual([1, 1]);
  });

  test("a submission keeps the page's scope after the page has gone, but a return does not get it", async () => {
    const app = createApp();
    const { handler, orders, finish } = slowHandler();
    await app.start([orderRoute(app, { action: handler })], '/orders/1');
    await app.fetch('save', '/orders/1', post);
    await app.go('/', 'home');
    await until(() => expect(orders).toMatchObject([{ mounted: 0, disposals: 0 }]));
    await app.go('/orders/1', 'order 1');
    finish();
    await until(() => expect(app.instances.map(({ disposals }) => disposals)).toEqual([1, 0]));
  });

  test('a load that its fetcher replaces or resets is disposed at once', async () => {
    const app = createApp();
    await app.start([orderRoute(app, { loader: slowHandler().handler })]);
    await app.fetch('preview', '/orders/1');
    await app.fetch('preview', '/orders/2');
    expect(app.live()).toEqual(['2']);
    app.router.resetFetcher('preview');
    expect(app.live()).toEqual([]);
  });

  test('a fetcher that redirects leaves nothing behind', async () => {
    const app = createApp();
    await app.start([orderRoute(app, { action: ({ scope }) => scope.get(Order) && redirect('/orders/3') })]);
    await app.fetch('copy', '/orders/2', post);
    await app.stage.shows('order 3');
    expect(app.live()).toEqual(['3']);
  });

  test("a fetcher's error ends the scopes below its boundary, and they load again on the way back", async () => {
    const app = createApp();
    const loaded = [];
    const loader = ({ scope }) => loaded.push(scope.get(Order).serial);
    const action = ({ scope }) => Promise.reject(new Error(scope.get(Order).id));
    const children = [{ path: 'notes', element: ' notes' }];
    await app.start([orderRoute(app, { loader, action, children })], '/orders/1');
    await app.fetch('save', '/orders/2', post);
    await app.stage.shows('[2]');
    await app.hasLive();
    await app.go('/orders/1/notes', 'order 1 notes');
    expect(loaded).toEqual([1, 3]);
  });

  test("a navigation keeps the scope that it counts on when a fetcher's error takes the page away", async () => {
    const app = createApp();
    const notes = gate();
    const children = [{ path: 'notes', element: ' notes' }];
    const guard = ({ request }) => (request.url.endsWith('notes') ? notes.promise : undefined);
    const loader = ({ scope }) => scope.get(Order).id;
    const broken = { path: 'broken', loader: () => Promise.reject(new Error('down')) };
    await app.start([broken, { middleware: [guard], children: [orderRoute(app, { loader, children })] }], '/orders/1');
    await app.stage.shows('order 1');
    await app.go('/orders/1/notes');
    await app.fetch('peek', '/broken');
    await app.stage.shows('[down]');
    notes.resolve();
    await app.stage.shows('order 1 notes');
    expect(app.instances).toHaveLength(1);
  });

  test('a navigation does not make a fetcher load again', async () => {
    const app = createApp();
    const loaded = [];
    await app.start([orderRoute(app, { loader: ({ scope }) => loaded.push(scope.get(Order).id) })]);
    await app.router.fetch('preview', 'layout', '/orders/9');
    await app.go('/orders/1', 'order 1');
    await app.go('/orders/2', 'order 2');
    await app.go('/', 'home');
    expect(loaded).toEqual(['9', '1', '2']);
  });

  test("a fetcher's scope lasts until the response that it returned has been read", async () => {
    const app = createApp();
    let stream;
    const loader = ({ scope }) => {
      scope.get(Order);
      scope.get(abortSignal()).addEventListener('abort', () => stream.error(new Error('aborted')));
      return new Response(new ReadableStream({ start: (controller) => (stream = controller) }));
    };
    await app.start([orderRoute(app, { loader })]);
    const received = [];
    app.router.subscribe(({ fetchers }) => received.push(fetchers.get('export')?.data));
    await app.fetch('export', '/orders/1');
    expect(app.live()).toEqual(['1']);
    stream.enqueue(new TextEncoder().encode('total'));
    stream.close();
    await app.hasLive();
    await until(() => expect(received).toContain('total'));
  });

  test("middleware shares a fetcher's scope with its action, whether or not it calls next", async () => {
    const app = createApp();
    const orders = [];
    const note = ({ scope }) => void orders.push(scope.get(Order));
    const around = async (args, next) => {
      await next();
      note(args);
    };
    await app.start([orderRoute(app, { middleware: [note, around], action: note })]);
    await app.router.fetch('save', 'layout', '/orders/2', post);
    expect(orders).toHaveLength(3);
    expect(app.instances).toMatchObject([{ id: '2', disposals: 1 }]);
  });

  test.each([true, null, false, 0, 'ok', { user: 'Ada' }])(
    "middleware that gives %j shares a fetcher's scope",
    async (result) => {
      const app = createApp();
      const orders = [];
      const note = ({ scope }) => void orders.push(scope.get(Order));
      await app.start([orderRoute(app, { middleware: [async (args) => note(args) ?? result], action: note })]);
      await app.router.fetch('save', 'layout', '/orders/2', post);
      expect(orders).toHaveLength(2);
      expect(app.instances).toMatchObject([{ id: '2', disposals: 1 }]);
    },
  );
});
