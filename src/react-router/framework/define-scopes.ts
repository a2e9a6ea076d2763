import { createElement, type ComponentType, type FunctionComponent, type ReactNode } from 'react';
import * as Router from 'react-router';
import { checkFunction, ignore, ownerOf, wrongArgument, type ServiceScope } from '../../core/internal.js';
import { RouterPage } from '../elements.js';
import { checkRouteScope } from '../route-scope.js';
import { checkVersion } from '../version.js';
import { BrowserRouter } from './browser-router.js';
import { reportDataModeModules } from './data-mode-modules.js';
import { markMiddleware } from './declarations.js';
import { keptScopeFor, scopeFor } from './handler-scopes.js';
import { reloadsForEdit } from './hot-update.js';
import { missingLine } from './missing-lines.js';
import { RootProvider, Route } from './render.js';
import { useBrowserRouter, useRouteModules } from './router-internals.js';
import { renderOf } from './server-render.js';
import { openOnServer } from './server-request.js';
import type { RootScopeDefinition, RouteScopeDefinition, RouteScopeOptions, ScopeMiddleware } from './types.js';

/*
 * How the parts fit together. A route module lists its scope's middleware, and wraps its components.
 *
 * - In the browser, the root's wrapper finds the router, and `BrowserRouter` follows it with the data adapter's
 *   `Tracker`. It learns each route's scope from that route's middleware. The root's middleware holds the scopes.
 * - On a server, `requestScope` and each route's middleware open scopes for the loaders and actions. The render opens
 *   its own, and all end with the response.
 */

function wrapperOf(surround: (element: ReactNode) => ReactNode): RootScopeDefinition['wrap'] {
  return <Props extends object>(Component: ComponentType<Props>): FunctionComponent<Props> => {
    if (typeof Component !== 'function' && !(Component as { $$typeof?: symbol } | undefined)?.$$typeof) {
      throw wrongArgument('wrap()', 'a component', Component);
    }
    return function Scoped(props) {
      return surround(createElement(Component, props));
    };
  };
}

/**
 * Declares the root scope of an app in React Router's framework mode. `create` is called once in the browser, and on
 * a server for each page that it renders.
 *
 * @example
 * export const rootScope = defineRootScope(() => createRootScope({ modules: [app] }));
 *
 * // In the root route:
 * export const clientMiddleware = [rootScope.clientMiddleware];
 * export const Layout = rootScope.wrap(Document);
 */
export function defineRootScope(create: () => ServiceScope): RootScopeDefinition {
  checkVersion();
  checkFunction(create, 'The argument of defineRootScope(), such as () => createRootScope(…),');
  let browser: BrowserRouter | undefined;

  function Root({ children }: { children?: ReactNode }): ReactNode {
    const router = useBrowserRouter();
    const params = Router.useMatches()[0]?.params ?? {};
    reportDataModeModules(useRouteModules());
    if (!router) return createElement(RootProvider, { side: renderOf(params, create) }, children);
    if (!browser && reloadsForEdit()) return null;
    if (browser?.router !== router) browser = new BrowserRouter(ownerOf(create()), router);
    const page = createElement(RouterPage, { tracker: browser.tracker }, children);
    return createElement(RootProvider, { side: browser }, page);
  }

  const clientMiddleware: ScopeMiddleware = (args, next) => {
    if (!browser && reloadsForEdit()) return new Promise(ignore);
    if (!browser) throw missingLine('The root scope has not been rendered.', 'layout');
    return browser.run(args, next);
  };
  return {
    clientMiddleware: markMiddleware(clientMiddleware, 'root'),
    of: (args) => scopeFor(args),
    wrap: wrapperOf((element) => createElement(Root, null, element)),
  };
}

/**
 * Declares a route's scope in React Router's framework mode. The route's client loader, client action, component and
 * error boundary share it, and it is a child of the scope of the route above.
 *
 * @example
 * const scope = defineRouteScope({ modules: [order], values: [fromParam(OrderId, 'id')] });
 *
 * export const clientMiddleware = [scope.clientMiddleware];
 * export const clientLoader = (args: Route.ClientLoaderArgs) => scope.of(args).get(OrderViewModel).load();
 * export default scope.wrap(OrderPage);
 */
export function defineRouteScope<Data = never>(options: RouteScopeOptions<Data>): RouteScopeDefinition {
  checkRouteScope(options, 'defineRouteScope()');
  const declared = { ...options };

  const middleware: ScopeMiddleware = (args, next) => {
    openOnServer(args, declared);
    return next();
  };
  // The root's middleware has opened the scope, having found this function among the route's. This throws if not.
  const clientMiddleware: ScopeMiddleware = (args, next) => {
    keptScopeFor(args, declared);
    return next();
  };
  return {
    middleware: markMiddleware(middleware, declared),
    clientMiddleware: markMiddleware(clientMiddleware, declared),
    of: (args) => scopeFor(args, declared),
    wrap: wrapperOf((element) => createElement(Route, { declared }, element)),
  };
}
