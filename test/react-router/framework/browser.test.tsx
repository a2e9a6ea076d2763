import { Suspense, useState } from 'react';
import {
  data,
  isRouteErrorResponse,
  Outlet,
  redirect,
  useActionData,
  useLoaderData,
  useRouteError,
} from 'react-router';
import { provide, token, useService } from 'scopewell';
import { defineRouteScope, fromParam, fromStore } from 'scopewell/react-router';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createAuth } from '../../routing/auth.js';
import { createStage } from '../../support/stage.js';
import { gate, sleep } from '../../support/time.js';
import { forgiveCaughtErrors, post, until } from '../support.js';
import { createApp, ErrorPage, Line, Loaded, LoadedPage, Order, OrderId, OrderPage } from './app.js';
import { hydrate } from './browser.js';

async function start(app, children, { strict = false, ssr = true, root } = {}) {
  const stage = createStage({ strict });
  const { router, ui } = hydrate(app.root(children, root), { ssr });
  await stage.render(ui);
  return {
    stage,
    router,
    hasLive: (...ids) => until(() => expect(app.live()).toEqual(ids)),
    go: async (to, text, options?) => {
      await router.navigate(to, options);
      await stage.shows(text);
    },
  };
}

describe.each([
  { ssr: true, strict: false },
  { ssr: false, strict: true },
])('ssr $ssr, StrictMode $strict', (mode) => {
  test('a loader, an action, the component and the error boundary share one scope', async () => {
    const app = createApp();
    const seen = new Set();
    const handler = (args) => void seen.add(app.orderScope.of(args).get(Order));
    const page = (text) => app.orderScope.wrap(() => seen.add(useService(Order)) && text);
    const order = app.order({
      clientLoader: handler,
      clientAction: (args) => (handler(args), Promise.reject(new Error('broken'))),
      default: page('page'),
      ErrorBoundary: page('boundary'),
    });
    const { go, hasLive } = await start(app, [order], mode);
    await go('/orders/1', 'page');
    await go('/orders/1', 'boundary', post);
    expect([...seen]).toMatchObject([{ id: '1', disposals: 0, mounted: 1 }]);
    await go('/', 'home');
    await hasLive();
  });

  test('a scope is kept for a child, the search, an action and a revalidation, and is new on a return', async () => {
    const app = createApp();
    const { go, router, hasLive } = await start(app, [app.order({ clientAction() {}, children: [app.line()] })], mode);
    await go('/orders/1/lines/a', 'order 1 line 1.a');
    await go('/orders/1/lines/a?q#top', 'order 1 line 1.a');
    await router.revalidate();
    await go('/orders/1', 'order 1', post);
    await go('/orders/2/lines/a', 'order 2 line 2.a');
    await go(-1, 'order 1');
    await hasLive('1');
    expect(app.instances.map(({ id }) => id)).toEqual(['1', '1.a', '2', '2.a', '1']);
  });

  test("a new scope's loaders run whatever shouldRevalidate says, and components keep their state", async () => {
    const app = createApp();
    const loaded = [];
    const line = app.line({
      clientLoader: (args) => void loaded.push(app.lineScope.of(args).get(Line).id),
      shouldRevalidate: () => false,
      default: app.lineScope.wrap(() => ` since ${useState(useService(Line).id)[0]}`),
    });
    const { go } = await start(app, [app.order({ children: [line] })], mode);
    await go('/orders/1/lines/a', 'order 1 since 1.a');
    await go('/orders/1/lines/a?q', 'order 1 since 1.a');
    await go('/orders/2/lines/a', 'order 2 since 1.a');
    expect(loaded).toEqual(['1.a', '2.a']);
  });

  test('a scope that is left lasts until the next page has committed', async () => {
    const [app, slow] = [createApp(), gate()];
    let isReady = false;
    function Slow() {
      if (!isReady) throw slow.promise;
      return 'slow';
    }
    const { go, stage, hasLive } = await start(app, [app.order(), { id: 'slow', path: 'slow', default: Slow }], mode);
    await go('/orders/1', 'order 1');
    await go('/slow', 'order 1');
    expect(app.live()).toEqual(['1']);
    isReady = true;
    slow.resolve();
    await stage.shows('slow');
    await hasLive();
  });

  test('a superseded loader loses its scope at once, and an action keeps it until it returns', async () => {
    const [app, slow] = [createApp(), gate()];
    const handler = (args) => (app.orderScope.of(args).get(Order), slow.promise);
    const { router, go, hasLive } = await start(
      app,
      [app.order({ clientLoader: handler, clientAction: handler })],
      mode,
    );
    void router.navigate('/orders/1');
    await hasLive('1');
    void router.navigate('/orders/2', post);
    await hasLive('2');
    await go('/', 'home');
    expect(app.live()).toEqual(['2']);
    slow.resolve();
    await hasLive();
  });

  test("a fetcher shares the page's scope only for the same values, also when it is revalidated", async () => {
    const app = createApp();
    const ran = [];
    const handler = (args) => void ran.push([args.params.id, app.orderScope.of(args).get(Order)]);
    const { router, go, hasLive } = await start(
      app,
      [app.order({ clientLoader: handler, clientAction: handler })],
      mode,
    );
    await go('/orders/1', 'order 1');
    router.getFetcher('other');
    await router.fetch('other', 'root', '/orders/2');
    await router.fetch('same', 'root', '/orders/1', post);
    await hasLive('1');
    expect(ran.filter(([id, order]) => id !== order.id)).toEqual([]);
    expect(app.instances.map(({ id }) => id)).toEqual(['1', '2', '2']);
  });

  test('a redirect and a 404 pass through from a load, and from a parser', async () => {
    const load = (id) => Promise.reject(id === 'moved' ? redirect('/?moved') : data(null, { status: 404 }));
    function parse(id) {
      if (id === 'bad') throw data(null, { status: 400 });
      return id;
    }
    const app = createApp({ load, values: [fromParam(OrderId, 'id', parse)] });
    const clientLoader = (args) => app.orderScope.of(args).getAsync({ order: Order, loaded: Loaded });
    const { router, go, hasLive } = await start(app, [app.order({ clientLoader })], mode);
    await go('/orders/moved', 'home');
    expect(router.state.location.search).toBe('?moved');
    await go('/orders/missing', '[404]');
    await go('/orders/bad', '[400]');
    await hasLive();
  });
});

describe.each([true, false])('ssr %s', (ssr) => {
  test.each([
    ['no loader', {}],
    ['a loader that asks for no scope', ssr ? { loader: () => null } : { clientLoader: () => null }],
  ])("a parser's 404 and redirect work on a route with %s", async (_, exports) => {
    function parse(id) {
      throw id === 'moved' ? redirect('/?moved') : data(null, { status: 404 });
    }
    const app = createApp({ values: [fromParam(OrderId, 'id', parse)] });
    const ErrorBoundary = () => `${isRouteErrorResponse(useRouteError())} ${useRouteError().status}`;
    const { go, stage } = await start(app, [app.order({ ...exports, ErrorBoundary })], { ssr });
    await go('/orders/x', 'true 404');
    await go('/orders/moved', 'home');
    forgiveCaughtErrors({ stage });
  });
});

test("a server loader's data for one user is never given to the next user's scope", async () => {
  const [Auth, auth, started, slow, shown] = [token('Auth'), createAuth('ann'), gate(), gate(), new Set()];
  const app = createApp({ values: [fromStore(OrderId, Auth, (state) => state.user)] });
  const accounts = defineRouteScope({ values: [provide(Auth, auth)] });
  async function loader() {
    const { user } = auth.getSnapshot();
    if (user === 'bob') await (started.resolve(), slow.promise);
    return { loaded: user };
  }
  function Page() {
    const text = [useService(Order).id, useService(Loaded), useLoaderData().loaded].join();
    return shown.add(text) && text;
  }
  const order = app.order({ middleware: undefined, loader, default: app.orderScope.wrap(Page) });
  const layout = { id: 'accounts', clientMiddleware: [accounts.clientMiddleware], children: [order] };
  const { go, stage, hasLive } = await start(app, [layout]);
  await go('/orders/1', 'ann,ann,ann');
  auth.set({ user: 'bob' });
  await started.promise;
  await stage.shows('');
  auth.set({ user: 'cy' });
  slow.resolve();
  await stage.shows('cy,cy,cy');
  await hasLive('cy');
  expect([...shown]).toEqual(['ann,ann,ann', 'cy,cy,cy']);
});

test.each([
  ['result', (id) => id],
  ['error', (id) => Promise.reject(new Error(id))],
])("an action's %s for one user is not shown to the next by a page that is not wrapped", async (_, answer) => {
  const [Auth, auth, shown] = [token('Auth'), createAuth('ann'), new Set()];
  const app = createApp({ values: [fromStore(OrderId, Auth, (state) => state.user)] });
  const accounts = defineRouteScope({ values: [provide(Auth, auth)] });
  function Page() {
    const [error, result] = [useRouteError(), useActionData()];
    const text = `${useService(Order).id}: ${error?.message ?? result ?? 'nothing'}`;
    return shown.add(text) && text;
  }
  function clientAction(args) {
    const { id } = app.orderScope.of(args).get(Order);
    auth.set({ user: 'bob' });
    return answer(id);
  }
  // It takes long enough for React to show what the action has left.
  const clientLoader = () => sleep(30);
  const form = { id: 'form', path: 'form', clientLoader, clientAction, default: Page, ErrorBoundary: Page };
  const order = app.order({ middleware: undefined, default: app.orderScope.wrap(Outlet), children: [form] });
  const layout = { id: 'accounts', clientMiddleware: [accounts.clientMiddleware], children: [order] };
  const { go } = await start(app, [layout]);
  await go('/orders/1/form', 'ann: nothing');
  await go('/orders/1/form', 'bob: nothing', post);
  expect([...shown]).toEqual(['ann: nothing', 'bob: nothing']);
});

describe('initial', () => {
  test("seeds each new scope from the server's data, and a revalidation changes nothing", async () => {
    const load = vi.fn();
    const app = createApp({ load });
    let calls = 0;
    const loader = ({ params }) => ({ loaded: `${params.id} from call ${++calls}` });
    const { go, router } = await start(app, [app.order({ loader, default: app.orderScope.wrap(LoadedPage) })]);
    await go('/orders/1', '1 from call 1');
    await router.revalidate();
    await go('/orders/1?q', '1 from call 1');
    await go('/orders/2', '2 from call 4');
    expect(load).not.toHaveBeenCalled();
  });

  test.each([
    ['a server loader', { loader: () => ({ loaded: 'given' }) }, 'given'],
    ['a client loader', { clientLoader: () => sleep(5).then(() => ({ loaded: 'given' })) }, 'given'],
    ['a loader that fails', { loader: () => Promise.reject(data(null, { status: 404 })) }, 'loaded 1'],
  ])("a child's client loader waits for %s", async (_, loaders, expected) => {
    const app = createApp();
    const seen = [];
    const clientLoader = async (args) => void seen.push(await app.lineScope.of(args).getAsync(Loaded));
    const { router } = await start(app, [app.order({ ...loaders, children: [app.line({ clientLoader })] })]);
    await router.navigate('/orders/1/lines/a');
    // A fetcher runs no loader above its own, so it has none to wait for.
    await router.fetch('other', 'root', '/orders/2/lines/a');
    expect(seen).toEqual([expected, 'loaded 2']);
  });

  test("never takes another URL's data, which the router keeps after a failed action", async () => {
    const app = createApp();
    const Page = app.orderScope.wrap(() => (
      <Suspense>
        <LoadedPage />
      </Suspense>
    ));
    const order = app.order({
      loader: ({ params }) => ({ loaded: `served ${params.id}` }),
      action: () => Promise.reject(data(null, { status: 400 })),
      default: Page,
      ErrorBoundary: Page,
    });
    const { go } = await start(app, [order]);
    await go('/orders/1', 'served 1');
    await go('/orders/2', 'loaded 2', post);
  });

  test.each([
    ['throws', () => JSON.parse('{'), 'JSON'],
    ['gives no list', () => provide(Loaded, 1), 'The result of initial()'],
    ['is for an id that the scope does not own', () => [provide(OrderId, 1)], 'OrderId'],
  ])('that %s reaches the error boundary', async (_, initial, text) => {
    const app = createApp({ initial });
    const ErrorBoundary = app.orderScope.wrap(ErrorPage);
    const { router, stage } = await start(app, [app.order({ clientLoader: () => ({}), ErrorBoundary })]);
    await router.navigate('/orders/1');
    await until(() => expect(stage.text()).toContain(text));
    forgiveCaughtErrors({ stage });
  });
});

// A production build has no hot updates.
test.runIf(process.env.NODE_ENV !== 'production').each([
  ['the same definition keeps the scope', {}, false],
  ['another definition reloads the page', { modules: [] }, true],
])('a hot update with %s', async (_, changes, reloads) => {
  const app = createApp();
  const { router, go, stage } = await start(app, [app.order()]);
  await go('/orders/1', 'order 1');

  const reload = vi.fn();
  vi.stubGlobal('location', { origin: location.origin, href: location.href, reload });
  vi.stubGlobal('__reactRouterHdrActive', false);
  onTestFinished(() => void vi.unstubAllGlobals());
  // The module has been evaluated again, and the router has yet to hear of it.
  const Page = app.defineOrder(changes).wrap(OrderPage);
  router.manifest.order.element = <Page />;
  await router.revalidate();
  await stage.shows(reloads ? '' : 'order 1');
  expect(reload.mock.calls.length > 0).toBe(reloads);
  expect(app.instances).toHaveLength(1);
});

test.each([
  ['clientMiddleware = [rootScope.clientMiddleware]', { clientMiddleware: undefined }, {}],
  ['clientMiddleware = [rootScope.clientMiddleware]', { clientMiddleware: undefined }, { clientLoader: undefined }],
  ['Layout = rootScope.wrap(', { Layout: undefined }, {}],
  ['clientMiddleware = [scope.clientMiddleware]', {}, { clientMiddleware: undefined }],
  ['clientMiddleware = [scope.clientMiddleware]', {}, { clientMiddleware: undefined, clientLoader: undefined }],
])('a missing `%s` is named (case %#)', async (line, root, inRoute) => {
  const app = createApp();
  const clientLoader = (args) => void app.orderScope.of(args);
  const { router, stage } = await start(app, [app.order({ clientLoader, ...inRoute })], { root });
  await router.navigate('/orders/1');
  await until(() => expect(stage.text()).toContain(`export const ${line}`));
  forgiveCaughtErrors({ stage });
});
