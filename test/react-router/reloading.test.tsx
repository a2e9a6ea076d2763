import { startTransition, useLayoutEffect, useState } from 'react';
import { data, redirect, useLoaderData, useParams } from 'react-router';
import { useService } from 'scopewell';
import { fromParam } from 'scopewell/react-router';
import { expect, test } from 'vitest';
import { gate } from '../support/time.js';
import { createApp, ErrorPage, forgiveCaughtErrors, Order, OrderId, post, until } from './support.js';

function Page() {
  const order = useService(Order);
  return `order ${order.id} ${order.isLoaded ? 'loaded' : 'empty'}, data ${useLoaderData()}`;
}

function orderRoute(app, wait?, extra?) {
  async function loader({ scope, request }) {
    const order = scope.get(Order);
    await wait?.(order);
    request.signal.throwIfAborted();
    order.isLoaded = true;
    return order.id;
  }
  const action = () => Promise.reject(new Error('refused'));
  const parts = { loader, action, shouldRevalidate: () => false, Component: Page, ErrorBoundary: ErrorPage };
  return { path: 'orders/:id', scope: app.orderScope, ...parts, ...extra };
}

function makeReactYield() {
  for (const end = performance.now() + 10; performance.now() < end;);
}

// First in the file: after the other tests' transitions, React drops this render and never commits it.
test("a page keeps its scope when a fetcher's error comes between two slices of its first render", async () => {
  const app = createApp({});
  const disposalsAtCommit = [];
  let interrupt;
  function Interrupter() {
    const [isDue, setDue] = useState(false);
    useLayoutEffect(() => void (interrupt = () => startTransition(() => setDue(true))), []);
    if (isDue && !app.router.state.errors) queueMicrotask(() => app.router.fetch('lost', 'layout', '/nowhere'));
    makeReactYield();
    return null;
  }
  function SlowPage() {
    const order = useService(Order);
    useLayoutEffect(() => void disposalsAtCommit.push(order.disposals));
    makeReactYield();
    return <b>order</b>;
  }
  app.create([orderRoute(app, undefined, { Component: SlowPage })]);
  await app.stage.render(
    <>
      <Interrupter />
      {app.ui()}
    </>,
  );
  app.router.subscribe(({ location }) => location.pathname === '/orders/1' && interrupt());
  await app.router.navigate('/orders/1');
  await app.stage.shows('[404]');
  await app.hasLive();
  expect(disposalsAtCommit).toEqual([0]);
});

const callDue = async (matches, ...answer) => {
  const due = matches.filter((match) => match.shouldCallHandler(...answer));
  return Object.fromEntries(await Promise.all(due.map(async (match) => [match.route.id, await match.resolve()])));
};

test.each([
  ['with no default', ({ matches }) => callDue(matches)],
  ['with a default of its own', ({ matches }) => callDue(matches, false)],
  ['inside the middleware', ({ runClientMiddleware }) => runClientMiddleware(({ matches }) => callDue(matches, false))],
])("a new scope's loader runs under a dataStrategy that asks shouldCallHandler %s", async (_, dataStrategy) => {
  const app = createApp({});
  await app.start([orderRoute(app)], '/orders/1', { dataStrategy });
  await app.stage.shows('order 1 loaded, data 1');
  await app.go('/orders/2', 'order 2 loaded, data 2');
  await app.go('/orders/3', 'order 3 loaded, data 3', { defaultShouldRevalidate: false });
});

test.each([
  ['loader: true', true],
  ['a loader that it does not call', () => null],
])('a dataStrategy loads a route with %s once for each scope', async (_, loader) => {
  const [app, loads] = [createApp({}), []];
  async function dataStrategy({ matches, params }) {
    const due = matches.filter((match) => match.shouldCallHandler());
    const load = async (match) => [match.route.id, await match.resolve(() => loads.push(params.id))];
    return Object.fromEntries(await Promise.all(due.map(load)));
  }
  const children = [{ path: ':tab', Component: () => useParams().tab }];
  const route = { path: 'orders/:id', scope: app.orderScope, loader, shouldRevalidate: () => false, children };
  await app.start([route], '/orders/1/a', { dataStrategy });
  await app.stage.shows('a');
  for (const path of ['1/b', '1/c', '1/d', '2/e', '2/f']) await app.go(`/orders/${path}`, path.at(-1));
  expect(loads).toEqual(['1', '2']);
});

test.each([
  [() => data(null, { status: 404 }), '[404]'],
  [() => redirect('/'), 'home'],
])("a parser's status or redirect works on a route with no loader (case %#)", async (make, text) => {
  const app = createApp({});
  function parse() {
    throw make();
  }
  await app.start([{ path: ':id', scope: { values: [fromParam(OrderId, 'id', parse)] }, element: 'never' }], '/x');
  await app.stage.shows(text);
  forgiveCaughtErrors(app);
});

test('a parser that makes a new object each time keeps its scope while the raw parameter stays', async () => {
  const app = createApp({});
  const scope = { modules: [app.order], values: [fromParam(OrderId, 'id', (raw) => ({ raw }))] };
  await app.start([{ path: ':id', scope, Component: () => useService(Order).id.raw }], '/1');
  for (const path of ['/1?q', '/1', '/2']) await app.go(path, path[1]);
  expect(app.instances.map(({ id }) => id.raw)).toEqual(['1', '2']);
});

test('a loader that a double click aborted runs again', async () => {
  const app = createApp({});
  const slow = gate();
  await app.start([orderRoute(app, ({ id }) => id === '2' && slow.promise)], '/orders/1');
  await app.go('/orders/2', '[refused]', post);
  await app.go('/orders/2');
  await app.go('/orders/2');
  slow.resolve();
  await app.stage.shows('order 2 loaded, data 2');
});

test.each([
  ['superseded', () => gate().promise, (app) => app.go('/orders/2')],
  ['redirected', () => redirect('/orders/2'), () => {}],
])('a loader that had finished when its navigation was %s runs again', async (_, loader, interrupt) => {
  const app = createApp({});
  await app.start([orderRoute(app, undefined, { children: [{ path: 'notes', loader, element: '' }] })], '/orders/1');
  await app.go('/orders/2', '[refused]', post);
  await app.go('/orders/2/notes');
  await interrupt(app);
  await app.stage.shows('order 2 loaded, data 2');
});

test("a fetcher's load does not stand for the page's", async () => {
  const app = createApp({});
  await app.start([orderRoute(app)], '/orders/1');
  await app.go('/orders/2', '[refused]', post);
  await app.router.fetch('peek', 'layout', '/orders/2');
  await app.go('/orders/2', 'order 2 loaded, data 2');
});

test('an action that answers 400, after which the router loads nothing by itself, still gets a loaded page', async () => {
  const app = createApp({});
  const extra = { action: () => data(null, { status: 400 }), shouldRevalidate: undefined };
  await app.start([orderRoute(app, undefined, extra)], '/orders/1');
  await app.go('/orders/2', 'order 2 loaded, data 2', post);
});

test("a fetcher's revalidation does not bring back, with an empty scope, a failed page that is being left", async () => {
  const app = createApp({});
  const saved = gate();
  const route = orderRoute(app, undefined, { action: () => saved.promise, shouldRevalidate: undefined });
  app.create([route, { path: 'save', action: () => null }], '/orders/1');
  await app.idle();
  await app.fetch('lost', '/nowhere');
  await app.hasLive();
  await app.go('/orders/2', undefined, post);
  await app.fetch('save', '/save', post);
  expect(app.router.state.errors).toBe(null);
  await app.stage.render(app.ui());
  expect(app.stage.text()).toBe('');
  saved.resolve();
  await app.stage.shows('order 2 loaded, data 2');
});

test("a page whose error a fetcher's revalidation for another page clears is loaded before it shows", async () => {
  const app = createApp({});
  const slow = gate();
  const route = orderRoute(app, ({ id }) => id === '1' && app.instances[0].isLoaded && slow.promise, {
    shouldRevalidate: undefined,
    ErrorBoundary: undefined,
  });
  app.create([route, { path: 'save', action: () => null }], '/orders/1');
  await app.idle();
  await app.fetch('save', '/save', post);
  await app.go('/orders/2', undefined, post);
  slow.resolve();
  await until(() => expect(app.router.state.errors).toBe(null));
  await app.stage.render(app.ui());
  await app.stage.shows('order 2 loaded, data 2');
});
