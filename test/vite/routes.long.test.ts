import { describe, expect, test, vi } from 'vitest';
import { buildHookApp, reportsIn, testCases } from './hook-app.ts';

vi.setConfig({ testTimeout: 60_000 });

describe("React Router's data mode", () => {
  const imports = `
    import { createBrowserRouter, Outlet, Route, RouterProvider, Routes, useOutlet } from 'react-router';
    import { createScopedRouter, fromParam, fromStore } from 'scopewell/react-router';`.replaceAll('\n', '');
  const ROUTER = `
    const router = createScopedRouter(root, routes, createBrowserRouter);
    window.leave = () => router.navigate('/');
    const Page = () => <RouterProvider router={router} />;`;
  testCases(
    {
      "a page that renders what another route's scope serves": `
        const ExportButton = () => useService(Report); // missing: Report: It is rendered by CartToolbar, in CartPage, at the route /cart. Only the route /report binds it.
        const CartToolbar = () => <ExportButton />;
        const Shared = () => useService({ Report, Api });
        const CartPage = () => <><CartToolbar /><Shared /></>;
        const routes = [{ path: '/', element: <Outlet />, children: [
          { path: 'cart', scope: { modules: [cart] }, Component: CartPage },
          { path: 'report', scope: { modules: [report] }, element: <Shared /> },
        ] }]; ${ROUTER}`,
      "a layout that asks for its child's service, and values from the URL or a store": `
        const Layout = () => [useService(Cart), useService(Editor), <Outlet />]; // missing: Editor: Only the route /a/:id binds it.
        const Child = () => useService({ Cart, Editor, Report });
        const scope = { values: [fromParam(Editor, 'id'), fromStore(Report, Api, (state) => state.id)] };
        const routes = [{ path: 'a', scope: { modules: [cart] }, Component: Layout, children: [{ path: ':id', scope, Component: Child }] }]; ${ROUTER}`,
      'loaders, actions, middleware and their helpers': `
        const read = (scope) => scope.get(Report); // missing: Report: It is called by loader, at the route /cart.
        const other = (scope) => scope.get(Report);
        async function loader(args) {
          const { scope } = args;
          await scope.getAsync(Report); // missing: Report: It is called at the route /cart.
          const child = scope.createScope({ modules: [report] });
          return [read(scope), other(child), child.get(Report), scope.get(Cart), scope.get(optional(Lost)), new Map().get(Report)];
        }
        const made = () => ({ scope }) => scope.get(Lost); // missing: Lost
        const routes = [{ path: 'made', loader: made() }, {
          path: 'cart', scope: { modules: [cart] }, loader,
          action: ({ scope: own }) => own.get(Lost), // missing: Lost
          middleware: [({ scope }) => scope.get(Lost)], // missing: Lost
        }]; ${ROUTER}`,
      'a route with no path and no component, which only guards': `
        const routes = [{ loader: ({ scope }) => scope.get(Report), children: [] }]; // missing: Report
        ${ROUTER}`,
      'a route that gets its scope or its layout from a spread': `
        const InShop = () => useService({ Cart, Report }); // missing: Report
        const InLayout = () => useService({ Cart, Report }); // missing: Cart
        const Merged = () => useService({ Cart, Report }); // missing: Report
        const shop = { scope: { modules: [cart] } };
        const layout = { element: <Scope modules={[report]}><Outlet /></Scope> };
        const page = { path: 'c', Component: Merged };
        const routes = [
          { ...shop, children: [{ path: 'a', Component: InShop }] },
          { ...layout, children: [{ path: 'b', Component: InLayout }] },
          { ...shop, ...page },
        ]; ${ROUTER}`,
      'a loader that catches its failure': `
        async function loader({ scope }) {
          try { await Promise.all([1].map(() => scope.getAsync(Report))); } catch {}
          await Promise.allSettled([scope.getAsync(Report)]);
          await scope.getAsync(Report).then(String).catch(() => null);
          await scope.getAsync(Report).then(String); // missing: Report
        }
        const routes = [{ path: 'a', loader }]; ${ROUTER}`,
      'routes that a menu also lists': `
        const A = () => useService(Report); // missing: Report: at the route /a.
        const routes = [{ path: 'a', Component: A }, { path: 'b', scope: { modules: [report] }, element: null }];
        const router = createScopedRouter(root, routes, createBrowserRouter);
        const Page = () => [routes.map(({ path }) => <a key={path} href={path} />), <RouterProvider router={router} />];`,
      'a <Scope> around an outlet serves the routes below it alone': `
        const Guard = ({ children }) => children;
        const Layout = () => <Scope modules={[report]}><Guard><Outlet /></Guard></Scope>;
        function Fading() { const outlet = useOutlet(); return <Scope modules={[cart]}>{outlet}</Scope>; }
        const A = () => [useService(Report), useService(Cart)]; // missing: Cart
        const B = () => [useService(Report), useService(Cart)]; // missing: Report
        const routes = [{ Component: Layout, children: [{ index: true, Component: A }] }, { element: <Fading />, children: [{ path: 'b', Component: B }] }]; ${ROUTER}`,
      "a component in an outlet's context": `
        const Panel = () => useService({ Report, Lost }); // missing: Lost
        const routes = [{ element: <Outlet context={Panel} />, children: [{ path: 'a', scope: { modules: [report] }, element: null }] }]; ${ROUTER}`,
      'lazy routes, in each form': `
        const A = () => [useService(Report), useService(Cart)]; // missing: Cart
        const B = () => [useService(Report), useService(Cart)]; // missing: Cart
        const C = () => [useService(Report), useService(Lost)]; // missing: Lost
        const routes = [
          { path: 'a', lazy: async () => ({ scope: { modules: [report] }, Component: A }) },
          { path: 'b', lazy: { scope: async () => ({ modules: [report] }), Component: async () => B } },
          { path: 'c', Component: C, lazy: () => window.load({ modules: [report] }) },
        ]; ${ROUTER}`,
      'routes that are spread, mapped or made by a function': `
        const A = () => [useService(Report), useService(Cart)]; // missing: Cart
        const B = () => [useService(Report), useService(Cart)]; // missing: Cart
        const C = () => [useService(Report), useService(Cart)]; // missing: Cart
        const D = () => [useService(Report), useService(Lost)]; // missing: Lost
        const scope = { modules: [report] }, base = { scope };
        const page = (path, Component) => ({ path, scope, Component });
        const Layout = () => <Scope modules={[report]}><Outlet /></Scope>;
        const under = (Component, children) => ({ Component, children });
        const routes = [
          { ...base, path: 'a', Component: A }, page('b', B),
          ...[{ path: 'c', Component: C }].map((route) => ({ ...route, scope })),
          under(Layout, [{ path: 'd', Component: D }]),
        ]; ${ROUTER}`,
      "a component in a loader's data": `
        const Panel = () => useService({ Report, Lost }); // missing: Lost
        const Shows = ({ data }) => <Scope modules={[report]}><data.Panel /></Scope>;
        const routes = [{ path: 'a', loader: () => ({ Panel }), Component: Shows }]; ${ROUTER}`,
      'a route that is given its scope later': `
        const A = () => useService({ Report, Lost }); // missing: Lost
        const routes = [{ path: 'a', Component: A }];
        routes.forEach((route) => { route.scope = { modules: [report] }; }); ${ROUTER}`,
      '<Routes>, with a layout route that renders a <Scope>': `
        const Layout = () => <Scope modules={[report]}><Outlet /></Scope>;
        const A = () => useService(Report);
        const B = () => useService(Report); // missing: Report: at the route /b.
        const Page = () => <Routes>
          <Route path="a" element={<Layout />}><Route index element={<A />} /></Route>
          <Route path="b" element={<B />} />
        </Routes>;`,
    },
    { imports },
  );
});

describe('TanStack Router', () => {
  const imports = `
    import { createFileRoute, createRootRouteWithContext, createRoute, createRouter, Outlet, RouterProvider } from '@tanstack/react-router';
    import { connectScopes, openRouteScope, scoped } from 'scopewell/tanstack-router';`.replaceAll('\n', '');
  const ROOT = `const top = createRootRouteWithContext()({ component: () => <Outlet /> });`;
  const router = (routes) => `
    const router = createRouter({ routeTree: top.addChildren([${routes}]), context: { scope: root } });
    connectScopes(router);
    const Page = () => <RouterProvider router={router} />;`;
  testCases(
    {
      'routes in code': `${ROOT}
        const CartPage = () => [cartRoute.useParams(), useService({ Api, Cart, Report })]; // missing: Report: at the route /cart. Only the route /cart/report binds it.
        const ReportPage = () => [cartRoute.useParams(), useService({ Api, Cart, Report })];
        const cartRoute = createRoute({
          getParentRoute: () => top, path: 'cart', component: scoped(CartPage),
          beforeLoad: (ctx) => openRouteScope(ctx, { modules: [cart] }),
          loader: ({ context }) => [context.scope.get(Cart), context.scope.getAsync(Report)], // missing: Report
        });
        const reportRoute = createRoute({
          getParentRoute: () => cartRoute, path: '/report', component: scoped(ReportPage),
          async beforeLoad(ctx) { return { ...openRouteScope(ctx, { modules: [report] }), user: 1 }; },
        }); ${router('cartRoute.addChildren([reportRoute])')}`,
      'file routes': `${ROOT}
        const A = createFileRoute('/_shop/a')({ beforeLoad: (ctx) => openRouteScope(ctx, { values: [provide(Cart, ctx.params.id)] }) });
        const B = createFileRoute('/_shop/a/b')({
          beforeLoad() { if (window.gone) throw 1; },
          component: () => useService({ Cart, Report }), // missing: Report: at the route /_shop/a/b.
        });
        const a = A.update({ id: '/a', getParentRoute: () => top } as any);
        const b = B.update({ id: '/b', getParentRoute: () => a } as any); ${router('a._addFileChildren({ b })')}`,
      'a not-found component, which shows in the outlet, and a beforeLoad that is added later': `${ROOT}
        const NotFound = () => useService({ Report, Cart }); // missing: Cart
        const B = () => useService({ Report, Cart }); // missing: Report
        const component = () => <Scope modules={[report]}><Outlet /></Scope>;
        const a = createRoute({ getParentRoute: () => top, path: 'a', component, notFoundComponent: NotFound });
        const b = createRoute({ getParentRoute: () => top, path: 'b', component: B })
          .update({ beforeLoad: (ctx) => openRouteScope(ctx, { modules: [cart] }) }); ${router('a, b')}`,
      'a guard in beforeLoad, and a scope from the option context': `${ROOT}
        const a = createRoute({ getParentRoute: () => top, path: 'a', beforeLoad: ({ context }) => { context.scope.get(Report); } }); // missing: Report
        const b = createRoute({
          getParentRoute: () => top, path: 'b',
          context: ({ context }) => ({ scope: context.scope.createScope({ modules: [report] }) }),
          loader: ({ context }) => context.scope.get(Report),
        }); ${router('a, b')}`,
      'a scope in InnerWrap': `${ROOT}
        const a = createRoute({ getParentRoute: () => top, path: 'a', component: () => useService({ Report, Cart }) }); // missing: Cart
        const InnerWrap = ({ children }) => <Scope modules={[report]}>{children}</Scope>;
        const Page = () => <RouterProvider router={createRouter({ routeTree: top.addChildren([a]), InnerWrap })} />;`,
      'a beforeLoad or a parent that cannot be read': `${ROOT}
        const A = () => useService({ Report, Lost }); // missing: Lost
        const B = () => useService({ Report, Lost }); // missing: Lost
        const opens = (options) => (ctx) => openRouteScope(ctx, options);
        const a = createRoute({ getParentRoute: () => top, path: 'a', beforeLoad: opens({ modules: [report] }), component: scoped(A) });
        const below = (parent) => createRoute({ getParentRoute: () => parent, path: 'b', component: B }); ${router('a.addChildren([below(a)])')}`,
    },
    { imports },
  );
});

test("React Router's framework mode: each route module is inside the scopes of those above it", async () => {
  const head = `import { useService } from 'scopewell'; import { Api, Cart, Lost, Viewer } from './ids'; import { cartScope, rootScope } from './scopes';`;
  const files = {
    'src/scopes.ts': `
      import { createRootScope, defineModule } from 'scopewell/lean';
      import { defineRootScope, defineRouteScope } from 'scopewell/react-router';
      import { Cart, Viewer } from './ids';
      import { app } from './module';
      export const database = defineModule('database', ({ bind }) => { bind(Viewer).toValue(1).otherwise(); });
      export const rootScope = defineRootScope(() => createRootScope({ modules: [app] }));
      export const cartScope = defineRouteScope({ modules: [defineModule('cart', ({ bind }) => { bind(Cart).toValue(1); })] });`,
    'src/root.tsx': `${head}
      import { createRootScope } from 'scopewell/lean'; import { requestScope } from 'scopewell/react-router'; import { database } from './scopes';
      export const middleware = [requestScope(() => createRootScope({ modules: [database] }))];
      export const clientMiddleware = [rootScope.clientMiddleware, (_, next) => next()];
      export const Layout = rootScope.wrap(({ children }) => children);`,
    'src/cart.tsx': `${head}
      export const clientMiddleware = [cartScope.clientMiddleware];
      export const loader = (args) => rootScope.of(args).get(Viewer);
      export function clientLoader(args) { const scope = cartScope.of(args); return [scope.get(Cart), scope.getAsync(Viewer)]; }
      export default cartScope.wrap(function CartPage() { return useService({ Api, Cart }); });`,
    'src/line.tsx': `${head} export default function Line() { return useService({ Api, Cart }); }`,
    'src/help.tsx': `${head} export default function Help() { return useService({ Api, Cart }); }`,
    'src/wiring.ts': `
      import { verifyRouteModules } from 'scopewell/react-router';
      const routes = [{ file: 'cart.tsx', path: 'cart', children: [{ file: 'line.tsx', path: ':line' }] }, { file: import.meta.dirname + '/help.tsx', path: 'help' }];
      export default () => verifyRouteModules({}, routes, import.meta.glob('./{root,cart,line,help}.tsx'));`,
  };
  const input = ['root', 'cart', 'line', 'help'].map((name) => `src/${name}.tsx`);
  expect(
    reportsIn(await buildHookApp(files, { hooks: true }, { build: { rolldownOptions: { input } } })),
  ).toMatchObject([
    { id: 'Viewer', by: 'clientLoader', line: 4 },
    { id: 'Cart', by: 'Help', way: 'It is rendered at the route /help. Only the route /cart binds it.' },
  ]);
});
