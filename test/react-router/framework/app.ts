import { createElement, Fragment } from 'react';
import { Outlet, useRouteError } from 'react-router';
import { createRootScope, defineModule, provide, token, useService } from 'scopewell';
import { defineRootScope, defineRouteScope, fromParam, requestScope } from 'scopewell/react-router';
import { probe } from '../../support/probe.js';

export const [OrderId, LineId, Loaded, Order, Line] = ['OrderId', 'LineId', 'Loaded', 'Order', 'Line'].map((name) =>
  token(name),
);

export const OrderPage = () => createElement(Fragment, null, `order ${useService(Order).id}`, createElement(Outlet));
export const LinePage = () => ` line ${useService(Line).id}`;
export const LoadedPage = () => useService(Loaded);

export function ErrorPage() {
  const error = useRouteError();
  return `[${error.status ?? error.message}]`;
}

/** Scopes for an order and its lines, whose services record their lives, and the route modules that use them. */
export function createApp({ load = async (id) => `loaded ${id}`, ...orderOptions } = {}) {
  const { Service, instances } = probe();
  const order = defineModule('order', ({ bind }) => {
    bind(Order).to(Service, [OrderId]);
    bind(Loaded).toAsync(load, [OrderId]);
  });
  const line = defineModule('line', ({ bind }) => {
    bind(Line).toResultOf((parent, id) => new Service(`${parent.id}.${id}`), [Order, LineId]);
  });
  const rootScope = defineRootScope(() => createRootScope());
  const defineOrder = (changes?) =>
    defineRouteScope({
      name: 'order',
      modules: [order],
      values: [fromParam(OrderId, 'id')],
      initial: (data) => [provide(Loaded, data.loaded)],
      ...orderOptions,
      ...changes,
    });
  const orderScope = defineOrder();
  const lineScope = defineRouteScope({ name: 'line', modules: [line], values: [fromParam(LineId, 'line')] });

  const routeOf = (id, path, scope, Page) => (exports?) => ({
    id,
    path,
    middleware: [scope.middleware],
    clientMiddleware: [scope.clientMiddleware],
    default: scope.wrap(Page),
    ...exports,
  });
  return {
    instances,
    live: () => instances.filter(({ disposals }) => !disposals).map(({ id }) => id),
    defineOrder,
    rootScope,
    orderScope,
    lineScope,
    order: routeOf('order', 'orders/:id', orderScope, OrderPage),
    line: routeOf('line', 'lines/:line', lineScope, LinePage),
    root: (children, exports?) => ({
      middleware: [requestScope(() => createRootScope())],
      clientMiddleware: [rootScope.clientMiddleware],
      Layout: rootScope.wrap(({ children }) => children),
      default: Outlet,
      ErrorBoundary: ErrorPage,
      children: [{ id: 'home', index: true, default: () => 'home' }, ...children],
      ...exports,
    }),
  };
}
