import { createElement, Suspense } from 'react';
import { Await, data, redirect, useLoaderData } from 'react-router';
import { createRootScope, provide, token, useService } from 'scopewell';
import { defineRootScope, defineRouteScope, fromParam, requestScope } from 'scopewell/react-router';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { gate, sleep } from '../../support/time.js';
import { createApp, Line, Loaded, LoadedPage, Order, OrderId } from './app.js';
import { buildApp } from './build.js';

const until = (check) => vi.waitFor(check, { timeout: 3000, interval: 5 });
const textOf = async (response) => (await response.text()).replaceAll(/<script.*?<\/script>|<.*?>/gs, '');

function serve(root) {
  const { respond, errors } = buildApp(root);
  const send = (path, init?) => respond(new Request(`http://localhost${path}`, init));
  return { errors, send, text: async (path, init?) => textOf(await send(path, init)) };
}

const allDisposedOnce = (app) =>
  until(() => expect(new Set(app.instances.map(({ disposals }) => disposals))).toEqual(new Set([1])));

describe('a request', () => {
  test('has nested scopes that its action, loaders and middleware share, and no other request does', async () => {
    const app = createApp();
    const seen = [];
    const note = (args) => void seen.push(app.orderScope.of(args).get(Order));
    const line = app.line({ action: note, loader: (args) => app.lineScope.of(args).get(Line).id });
    const middleware = [app.orderScope.middleware, (args, next) => (note(args), next())];
    const { text } = serve(app.root([app.order({ middleware, loader: note, children: [line] })]));

    expect(await text('/orders/1/lines/a', { method: 'POST' })).toBe('order 1 line 1.a');
    await text('/orders/1');
    expect(seen.map((each) => seen.indexOf(each))).toEqual([0, 0, 0, 3, 3]);
    await allDisposedOnce(app);
  });

  test('gets its root from a function that may read the request and wait', async () => {
    const [app, User] = [createApp(), token('User')];
    const create = async ({ request }) => createRootScope({ values: [provide(User, request.headers.get('user'))] });
    const me = { id: 'me', path: 'me', loader: (args) => new Response(app.rootScope.of(args).get(User)) };
    const { text } = serve(app.root([me], { middleware: [requestScope(create)] }));
    expect(await Promise.all(['a', 'b'].map((user) => text('/me', { headers: { user } })))).toEqual(['a', 'b']);
  });

  test.each(['/orders/1', '/orders/1.data'])(
    'for %s keeps its scopes until streamed data has been sent',
    async (path) => {
      const [app, slow] = [createApp(), gate()];
      const loader = (args) => ({ id: app.orderScope.of(args).get(Order).id, later: slow.promise });
      const Page = () => createElement(Await, { resolve: useLoaderData().later }, (later) => later);
      const Shell = () => createElement('main', null, createElement(Suspense, null, createElement(Page)));
      const body = (await serve(app.root([app.order({ loader, default: Shell })])).send(path)).text();
      await sleep(20);
      expect(app.live()).toEqual(['1']);
      slow.resolve('at last');
      expect(await body).toContain('at last');
      await allDisposedOnce(app);
    },
  );

  test.each([
    ['is cancelled', (response) => response.body.cancel()],
    ['is aborted', (_, { request }) => request.abort()],
    ['fails', (response, { stream }) => (stream.error(new Error('broken')), response.text().catch(() => {}))],
  ])('ends when an endless body %s', async (_, stop) => {
    const app = createApp();
    const controllers = { request: new AbortController() };
    function loader(args) {
      app.orderScope.of(args).get(Order);
      return new Response(new ReadableStream({ start: (stream) => void (controllers.stream = stream) }));
    }
    const { send } = serve(app.root([app.order({ loader, default: undefined })]));
    const response = await send('/orders/1', { signal: controllers.request.signal });
    expect(app.live()).toEqual(['1']);
    await stop(response, controllers);
    await allDisposedOnce(app);
  });

  test.each([
    ['a loader ends at once', 'GET', []],
    ['an action lasts 30 seconds more', 'POST', ['1']],
  ])('that is aborted during %s', async (_, method, live) => {
    const [app, started, request] = [createApp(), gate(), new AbortController()];
    const handler = (args) => (started.resolve(app.orderScope.of(args).get(Order)), gate().promise);
    const { send } = serve(app.root([app.order({ loader: handler, action: handler })]));
    const response = send('/orders/1.data', { method, signal: request.signal });
    await started.promise;
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    request.abort();
    await response;
    await vi.advanceTimersByTimeAsync(29_000);
    expect(app.live()).toEqual(live);
    await vi.advanceTimersByTimeAsync(1000);
    expect(app.live()).toEqual([]);
  });

  test.each([
    ['a redirect', () => redirect('/login'), 302],
    ['data()', () => data(null, { status: 404 }), 404],
    ['a Response', () => new Response('no', { status: 403 }), 403],
    ['an Error', () => new Error('broken'), 500],
  ])('answers %s from a load with its status, and ends', async (_, make, status) => {
    const app = createApp({ load: () => Promise.reject(make()) });
    const loader = (args) => app.orderScope.of(args).getAsync({ order: Order, loaded: Loaded });
    const { send, errors } = serve(app.root([app.order({ loader })]));
    expect((await send('/orders/1')).status).toBe(status);
    expect(errors.map(({ code }) => code)).toEqual(status === 500 ? ['CONSTRUCTION'] : []);
    await allDisposedOnce(app);
  });

  test('keeps the headers of its response', async () => {
    const app = createApp();
    const headers = ['a=1', 'b=2'].map((cookie) => ['Set-Cookie', cookie]);
    const loader = () => new Response('made', { status: 201, headers });
    const response = await serve(app.root([app.order({ loader, default: undefined })])).send('/orders/1');
    expect([response.status, response.headers.getSetCookie()]).toEqual([201, ['a=1', 'b=2']]);
  });
});

describe('a render', () => {
  test('starts from the loader data, so the page loads once', async () => {
    const load = vi.fn(async (id) => `loaded ${id}`);
    const app = createApp({ load });
    const loader = async (args) => ({ loaded: await app.orderScope.of(args).getAsync(Loaded) });
    const { text } = serve(app.root([app.order({ loader, default: app.orderScope.wrap(LoadedPage) })]));
    expect(await text('/orders/1')).toBe('loaded 1');
    expect(load).toHaveBeenCalledOnce();
  });

  test('nests under the scope of a route that has no component', async () => {
    const app = createApp();
    const { text } = serve(app.root([app.order({ default: undefined, children: [app.line()] })]));
    expect(await text('/orders/1/lines/a')).toBe(' line 1.a');
    await allDisposedOnce(app);
  });

  test("gives an error boundary its route's scope, or the one above if that cannot be opened", async () => {
    const app = createApp();
    const ErrorBoundary = app.orderScope.wrap(() => `failed in ${useService(Order).id}`);
    const loader = () => Promise.reject(new Error('broken'));
    const unopened = defineRouteScope({ values: [fromParam(token('Line'), 'line', JSON.parse)] });
    const line = {
      id: 'line',
      path: 'lines/:line',
      clientMiddleware: [unopened.clientMiddleware],
      default: unopened.wrap(() => 'never'),
      ErrorBoundary: unopened.wrap(() => ` no line in ${useService(Order).id}`),
    };
    expect(await serve(app.root([app.order({ loader, ErrorBoundary })])).text('/orders/1')).toBe('failed in 1');
    expect(await serve(app.root([app.order({ children: [line] })])).text('/orders/1/lines/x')).toBe(
      'order 1 no line in 1',
    );
  });

  test('for an unknown path, which no middleware sees, ends after ten seconds', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const root = createRootScope();
    const Layout = defineRootScope(() => root).wrap(({ children }) => children);
    expect(await serve(createApp().root([], { Layout })).text('/nowhere')).toBe('[404]');
    expect(root.disposed).toBe(false);
    vi.advanceTimersByTime(10_000);
    expect(root.disposed).toBe(true);
  });
});

describe('a missing line is named', () => {
  test.each([
    ['middleware = [requestScope(', { middleware: undefined }, {}],
    ['middleware = [requestScope(', { middleware: undefined }, { middleware: undefined }],
    ['middleware = [requestScope(', { middleware: undefined }, { middleware: undefined, loader: undefined }],
    ['Layout = rootScope.wrap(', { Layout: undefined }, {}],
    ['middleware = [scope.middleware]', {}, { middleware: undefined }],
    ['clientMiddleware = [scope.clientMiddleware]', {}, { clientMiddleware: undefined }],
  ])('%s (case %#)', async (line, inRoot, inRoute) => {
    const app = createApp();
    const loader = (args) => app.orderScope.of(args).get(OrderId);
    const { send, errors } = serve(app.root([app.order({ loader, ...inRoute })], inRoot));
    expect((await send('/orders/1')).status).toBe(500);
    expect(errors[0]).toMatchObject({ code: 'INVALID', message: expect.stringContaining(`export const ${line}`) });
  });
});

describe("a module with data mode's `scope` is explained", () => {
  function adviceLogged() {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    return () => logged.mock.calls.flat().filter((line) => line.includes('const scope = defineRouteScope('));
  }
  const report = { id: 'report', path: 'reports/:year', loader: ({ scope }) => scope.get(OrderId) };

  test('once, when any page renders', async () => {
    const advice = adviceLogged();
    const { text } = serve(createApp().root([{ ...report, scope: { modules: [] } }]));
    expect([await text('/'), await text('/')]).toEqual(['home', 'home']);
    expect(advice()).toEqual([expect.stringContaining('The route "report"')]);
  });

  test('when its loader fails with no render', async () => {
    const advice = adviceLogged();
    const { send } = serve(createApp().root([{ ...report, scope: { values: [fromParam(OrderId, 'year')] } }]));
    expect((await send('/reports/2026')).status).toBe(500);
    expect(advice()).toHaveLength(1);
  });

  test('by a dev server that has no root scope', () => {
    const advice = adviceLogged();
    vi.useFakeTimers();
    vi.stubGlobal('__reactRouterDevServerHooks', {});
    onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
    createApp();
    vi.runAllTimers();
    expect(advice()).toEqual([]);
    fromParam(OrderId, 'year');
    vi.runAllTimers();
    expect(advice()).toHaveLength(1);
  });

  test('but an exported definition is not', async () => {
    const [advice, app] = [adviceLogged(), createApp()];
    const loader = () => Promise.reject(new Error('broken'));
    expect((await serve(app.root([app.order({ scope: app.orderScope, loader })])).send('/orders/1')).status).toBe(500);
    expect(advice()).toEqual([]);
  });
});
