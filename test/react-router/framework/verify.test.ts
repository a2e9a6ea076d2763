import { createRootScope, defineModule, defineScope, provide, token } from 'scopewell';
import { defineRootScope, defineRouteScope, fromParam, requestScope, verifyRouteModules } from 'scopewell/react-router';
import { describe, expect, test } from 'vitest';
import { createApp, OrderId } from './app.js';

const routes = [{ file: 'order.tsx', path: 'orders/:id', children: [{ file: './line.tsx', path: 'lines/:line' }] }];
const problem = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });

function verifyApp({ root, order, line, tree = {}, app = createApp() }) {
  return verifyRouteModules(tree, Promise.resolve(routes), {
    './root.tsx': app.root([], root),
    './order.tsx': async () => app.order(order),
    './line.tsx': async () => app.line(line),
  });
}

describe('verifyRouteModules', () => {
  const Database = token('Database');
  const database = defineModule('database', ({ bind }) => void bind(Database).toValue({}));
  const needsDatabase = defineModule('report', ({ bind }) => void bind(token('Report')).toResultOf(String, [Database]));

  test('passes sound routes, and builds nothing', async () => {
    const app = createApp();
    expect(await verifyApp({ app })).toEqual([]);
    expect(app.instances).toEqual([]);
  });

  test.each([
    ['a root with no client middleware', { root: { clientMiddleware: [] } }, 'INVALID', '[rootScope.clientMiddleware]'],
    ['a root with no request scope', { root: { middleware: undefined } }, 'INVALID', '[requestScope('],
    ['a parent that the browser does not open', { order: { clientMiddleware: [] } }, 'MISSING', 'Order'],
    ['a parent that the server does not open', { order: { middleware: [] } }, 'MISSING', 'Order'],
    ["data mode's scope", { line: { scope: { modules: [] } } }, 'INVALID', '"./line.tsx" exports a `scope`'],
  ])('finds %s', async (_, changes, code, text) => {
    expect(await verifyApp(changes)).toContainEqual(problem(code, text));
  });

  test('finds a wrong parameter, and a fault of a scope inside the page, once each', async () => {
    const children = [defineScope({ modules: [needsDatabase] })];
    const app = createApp({ values: [fromParam(OrderId, 'order')], children });
    expect(await verifyApp({ app })).toEqual([problem('INVALID', '"order"'), problem('MISSING', 'Database')]);
  });

  test.each(['/site/app/admin/home.tsx', 'C:\\site\\app\\admin\\home.tsx'])("finds relative()'s %s", async (file) => {
    const files = {
      './root.tsx': createApp().root([]),
      './home.tsx': {},
      './admin/home.tsx': { scope: { modules: [] } },
    };
    expect(await verifyRouteModules({}, [{ file }], files)).toEqual([problem('INVALID', 'exports a `scope`')]);
  });

  test('finds two scopes on one route', async () => {
    const clientMiddleware = [defineRouteScope({}), defineRouteScope({})].map((scope) => scope.clientMiddleware);
    expect(await verifyApp({ line: { clientMiddleware } })).toEqual([problem('INVALID', 'opens two scopes')]);
  });

  test("checks the server's scopes under the request's root", async () => {
    const line = { middleware: [defineRouteScope({ modules: [needsDatabase] }).middleware] };
    expect(await verifyApp({ line })).toEqual([problem('MISSING', 'Database')]);
    expect(await verifyApp({ line, tree: { request: { modules: [database] } } })).toEqual([]);
  });

  test.each([
    ['a file that the glob misses', [{}, routes, { './root.tsx': {} }], '"order.tsx"'],
    ['no root route', [{}, [], {}], '"root.tsx"'],
    ['no files', [{}, routes], 'import.meta.glob()'],
    ['no list of routes', [{}, undefined, {}], 'routes'],
    ['a scope for its description', [createRootScope(), routes, {}], 'first argument'],
  ])('refuses %s', async (_, args, text) => {
    await expect(verifyRouteModules(...args)).rejects.toEqual(problem('INVALID', text));
  });
});

test.each([
  ['a scope for a function', () => defineRootScope(createRootScope()), '() => createRootScope('],
  ['options for a function', () => requestScope({ modules: [] }), '() => createRootScope('],
  ['no options', () => defineRouteScope(), 'defineRouteScope()'],
  ['a misspelt option', () => defineRouteScope({ module: [] }), '"module"'],
  ['entries for initial', () => defineRouteScope({ initial: [provide(OrderId, 1)] }), '"initial"'],
  ['no component', () => defineRouteScope({}).wrap(undefined), 'a component'],
  ['a part of the arguments', () => defineRouteScope({}).of({ params: {} }), 'whole first argument'],
])('%s is INVALID', (_, call, text) => {
  expect(call).toThrow(problem('INVALID', text));
});
