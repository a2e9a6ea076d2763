import { createMemoryRouter, Outlet, useRouteError } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { ContainerProvider, createRootScope, defineModule, token, useService } from 'scopewell';
import { createScopedRouter, fromParam } from 'scopewell/react-router';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { createStage } from '../support/stage.js';

export const OrderId = token('OrderId');
export const Order = token('Order');
export const LineId = token('LineId');
export const Line = token('Line');

export const until = (check) => vi.waitFor(check, { timeout: 3000, interval: 5 });
export const post = { formMethod: 'post', body: {} };

export function OrderPage() {
  return (
    <>
      order {useService(Order).id}
      <Outlet />
    </>
  );
}

export function LinePage() {
  return <> line {useService(Line).id}</>;
}

export function ErrorPage() {
  const error = useRouteError();
  return <>[{error.code ?? error.status ?? error.message}]</>;
}

/** An app with a scope for an order and one for its lines, whose services record their lives. */
export function createApp(mode) {
  const { Service, instances, mounted, load, loads } = probe();
  const order = defineModule('order', ({ bind }) => void bind(Order).to(Service, [OrderId]));
  const line = defineModule('line', ({ bind }) => {
    bind(Line).toResultOf((parent, id) => new Service(`${parent.id}.${id}`), [Order, LineId]);
  });
  const errors = [];
  const root = createRootScope({ onError: (error) => errors.push(error) });
  const stage = createStage(mode);

  const app = {
    root,
    stage,
    instances,
    load,
    loads,
    order,
    router: undefined,
    orderScope: { name: 'order', modules: [order], values: [fromParam(OrderId, 'id')] },
    lineScope: { name: 'line', modules: [line], values: [fromParam(LineId, 'line')] },
    live: () => instances.filter(({ disposals }) => !disposals).map(({ id }) => id),
    mounted: () => mounted().map(({ id }) => id),
    hasLive: (...ids) => until(() => expect(app.live()).toEqual(ids)),
    idle: () =>
      until(() => expect(app.router.state).toMatchObject({ initialized: true, navigation: { state: 'idle' } })),
    ui: (props?) => (
      <ContainerProvider scope={root}>
        <RouterProvider router={app.router} {...props} />
      </ContainerProvider>
    ),

    /** Puts `children` below a layout that has an error boundary, beside a home page. */
    create(children, path = '/', options?) {
      const layout = { id: 'layout', path: '/', HydrateFallback: () => 'starting', ErrorBoundary: ErrorPage };
      const routes = [{ ...layout, children: [{ index: true, element: 'home' }, ...children] }];
      return (app.router = createScopedRouter(root, routes, createMemoryRouter, {
        initialEntries: [path],
        ...options,
      }));
    },
    async start(...args) {
      await stage.run(() => app.create(...args));
      await stage.render(app.ui());
    },
    /** Starts a navigation, and if there is a `text` waits until it shows. */
    async go(to, text?, options?) {
      await stage.run(() => app.router.navigate(to, options));
      if (text !== undefined) await stage.shows(text);
    },
    fetch: (key, href, options?) => stage.run(() => app.router.fetch(key, 'layout', href, options)),
  };

  // Whatever a test did, the router alone must be able to clean up after it.
  onTestFinished(async () => {
    await stage.unmount();
    app.router?.dispose();
    await until(() => expect(instances.filter(({ disposals, mounted }) => disposals !== 1 || mounted)).toEqual([]));
    expect(errors).toEqual([]);
  });
  return app;
}

/** Takes what React Router logs about an error in render off the console's record. */
export function forgiveCaughtErrors({ stage: { logged } }) {
  const rest = logged.filter((line) => !/^(React Router caught|Error handled by React Router)/.test(line));
  logged.splice(0, logged.length, ...rest);
}

/** Runs a suite on React's own scheduler, with and without StrictMode. */
export function withAndWithoutStrictMode(suite) {
  describe('plain', () => suite(() => createApp({ strict: false })));
  describe('StrictMode', () => suite(() => createApp({ strict: true })));
}
