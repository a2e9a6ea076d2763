import { createElement, Suspense } from 'react';
import { Await, data, redirect, useLoaderData, useRouteError } from 'react-router';
import { createRootScope, defineModule, provide, token, useService } from 'scopewell';
import { defineRootScope, defineRouteScope, fromParam, requestScope } from 'scopewell/react-router';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { gate, sleep } from '../../support/time.js';
import { createApp, Line, Loaded, LoadedPage, Order, OrderId } from './app.js';
import { buildApp } from './build.js';

const until = (check) => vi.waitFor(check, { timeout: 3000, interval: 5 });
const textOf = async (response) => (await response.text()).replaceAll(/<script.*?<\/script>|<.*?>/gs, '');
const DataPage = () => useLoaderData();

function serve(root) {
  const { respond, errors } = buildApp(root);
  const send = (path, init?) => respond(new Request(`http://localhost${path}`, init));
  return { errors, send, text: async (path, init?) => textOf(await send(path, init)) };
}

const allDisposedOnce = (app) =>
  until(() => expect(new Set(app.instances.map(({ disposals }) => disposals))).toEqual(new Set([1])));

// First in this file, because a server's first render comes before any provider has run.
test("the root scope of a server's render builds nothing eager", async () => {
  const create = vi.fn();
  const analytics = defineModule('analytics', ({ bind }) => bind(token('Analytics')).toResultOf(create).eager());
  const rootScope = defineRootScope(() => createRootScope({ modules: [analytics] }));
  const { text } = serve(createApp().root([], { Layout: rootScope.wrap(({ children }) => children) }));
  expect([await text('/'), await text('/'), create.mock.calls]).toEqual(['home', 'home', []]);
});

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

  test('that is aborted during a loader ends at once', async () => {
    const [app, started, request] = [createApp(), gate(), new AbortController()];
    const loader = (args) => (started.resolve(app.orderScope.of(args).get(Order)), gate().promise);
    const response = serve(app.root([app.order({ loader })])).send('/orders/1.data', { signal: request.signal });
    await started.promise;
    request.abort();
    await response;
    expect(app.live()).toEqual([]);
  });

  test.each([
    ['/orders/1.data', {}],
    ['/orders/1', {}],
    ['/orders/1', { default: undefined }],
  ])('for %s that is aborted during an action lasts until that returns (case %#)', async (path, exports) => {
    const [app, started, saved, request, heard] = [createApp(), gate(), gate(), new AbortController(), []];
    const listen = (args, name) => args.request.signal.addEventListener('abort', () => heard.push(name));
    async function action(args) {
      const scope = app.orderScope.of(args);
      listen(args, 'action');
      started.resolve();
      await saved.promise;
      heard.push(scope.get(Order).id);
    }
    const middleware = [app.orderScope.middleware, (args) => void listen(args, 'middleware')];
    const { send } = serve(app.root([app.order({ middleware, action, ...exports })]));
    const response = send(path, { method: 'POST', signal: request.signal });
    await started.promise;
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    request.abort();
    await vi.advanceTimersByTimeAsync(3_600_000);
    saved.resolve();
    await response;
    expect(heard).toEqual(['action', '1', 'middleware']);
    expect(app.instances).toMatchObject([{ disposals: 1 }]);
  });

  test.each([
    ['data()', () => data('none', { status: 404 }), 404],
    ['a Response', () => new Response('none', { status: 410 }), 410],
    ['a redirect', () => redirect('/login'), 302],
  ])("answers a parser's %s, whatever the route exports", async (_, make, status) => {
    function parse() {
      throw make();
    }
    const app = createApp({ values: [fromParam(OrderId, 'id', parse)] });
    const ErrorBoundary = app.orderScope.wrap(() => `order: ${useRouteError().status} ${useRouteError().data}`);
    for (const loader of [undefined, () => null, (args) => app.orderScope.of(args)]) {
      for (const middleware of [[app.orderScope.middleware], ...(loader?.length ? [] : [undefined])]) {
        const response = await serve(app.root([app.order({ loader, middleware, ErrorBoundary })])).send('/orders/x');
        const answer = [response.status, response.headers.get('Location') ?? (await textOf(response))];
        expect(answer).toEqual([status, status === 302 ? '/login' : `order: ${status} none`]);
      }
    }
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

describe('the loaders after an action, for a form that is posted before hydration,', () => {
  const [Status, Cache] = [token('Status'), token('Cache')];
  function shop(inRoot) {
    const database = { status: 'open' };
    const module = defineModule('shop', ({ bind }) => {
      bind(Status).toAsync(async () => database.status);
      bind(Cache).toResultOf(() => ({ ...database }), []);
    });
    const app = createApp(inRoot ? {} : { modules: [module], initial: undefined });
    const root = { middleware: [requestScope(() => createRootScope({ modules: inRoot ? [module] : [] }))] };
    const read = async (args) =>
      [await app.orderScope.of(args).getAsync(Status), app.orderScope.of(args).get(Cache).status].join();
    async function action(args) {
      await read(args);
      database.status = 'shipped';
    }
    function post(own) {
      const middleware = [app.orderScope.middleware, (args, next) => own?.(app.orderScope.of.bind(null, args), next)];
      const order = app.order({ middleware, action, loader: read, default: DataPage });
      return serve(app.root([order], root)).text('/orders/1', { method: 'POST' });
    }
    return { app, post };
  }

  test.each([true, false])(
    'get nothing that the action built or a middleware loaded (in the root: %s)',
    async (inRoot) => {
      expect(await shop(inRoot).post()).toBe('shipped,shipped');
      expect(await shop(inRoot).post((scope, next) => scope().getAsync(Status).then(next))).toBe('shipped,shipped');
    },
  );

  test('keep what a middleware has filled', async () => {
    expect(await shop(true).post((scope) => void (scope().get(Cache).status = 'mine'))).toBe('shipped,mine');
  });

  test("leave the action's services to the middleware around it", async () => {
    let status;
    await shop(true).post(async (scope, next) => void (await next(), (status = scope().get(Cache).status)));
    expect(status).toBe('open');
  });

  test('have their own services disposed too', async () => {
    const app = createApp();
    const handler = (args) => void app.orderScope.of(args).get(Order);
    await serve(app.root([app.order({ action: handler, loader: handler })])).text('/orders/1', { method: 'POST' });
    expect(app.instances).toHaveLength(3);
    await allDisposedOnce(app);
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

  test('but an exported definition is not', async () => {
    const [advice, app] = [adviceLogged(), createApp()];
    const loader = () => Promise.reject(new Error('broken'));
    expect((await serve(app.root([app.order({ scope: app.orderScope, loader })])).send('/orders/1')).status).toBe(500);
    expect(advice()).toEqual([]);
  });
});
