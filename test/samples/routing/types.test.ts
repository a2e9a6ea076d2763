import { createBrowserRouter, createMemoryRouter, type DataRouter, type RouteObject } from 'react-router';
import { createRootScope, provide, token, type ServiceScope } from 'scopewell';
import { createScopedRouter, fromParam, type ScopedActionArgs, type ScopedRouteObject } from 'scopewell/react-router';
import { expect, expectTypeOf, test } from 'vitest';

// The compiler runs these, in the check of the docs' samples.

const Id = token<string>('Id');
const Year = token<number>('Year');
const root = createRootScope();

test('fromParam needs a parser unless the id takes any string', () => {
  fromParam(Id, 'id');
  fromParam(token<string | undefined>('Language'), 'language');
  fromParam(Year, 'year', Number);
  // @ts-expect-error a string is not a number
  fromParam(Year, 'year');
  // @ts-expect-error not every string is one of these
  fromParam(token<'open' | 'closed'>('Status'), 'status');
  // @ts-expect-error the parser gives the wrong type
  fromParam(Year, 'year', (raw) => raw);
  // @ts-expect-error only a route has parameters
  expect(() => root.createScope({ values: [fromParam(Id, 'id')] })).toThrow(/needs entries from provide/);
});

test('handlers get a typed scope, wherever they are written', () => {
  const action = ({ scope, params }: ScopedActionArgs) => scope.get(Id) + params['id'];
  const loader = ({ scope }: { scope: ServiceScope }) => scope.get(Id);
  const routes = [
    {
      scope: { values: [provide(Year, 2024), fromParam(Id, 'id')] },
      middleware: [({ scope }, next) => (expectTypeOf(scope).toEqualTypeOf<ServiceScope>(), next())],
      children: [
        { index: true, action, loader: ({ scope }) => expectTypeOf(scope.get(Year)).toEqualTypeOf<number>() },
        { path: 'a', lazy: async () => ({ scope: {}, loader }) },
        { path: 'b', lazy: { scope: async () => ({}), action: async () => action } },
      ],
    },
  ] satisfies ScopedRouteObject[];
  expectTypeOf(routes).toExtend<ScopedRouteObject[]>();
  expectTypeOf<RouteObject>().toExtend<ScopedRouteObject>();
  // @ts-expect-error an index route has no children
  expectTypeOf({ index: true, children: [] } satisfies ScopedRouteObject).toBeObject();
});

test('the options are those of the function that creates the router', () => {
  const router = createScopedRouter(root, [{ path: '/' }], createMemoryRouter, {
    initialEntries: ['/'],
    patchRoutesOnNavigation: ({ patch }) => patch(null, [{ path: 'a', scope: {}, loader: ({ scope }) => scope }]),
  });
  router.patchRoutes(null, [{ path: 'b', scope: {}, loader: ({ scope }) => scope.get(Id) }]);
  expectTypeOf(router).toExtend<DataRouter>();
  createScopedRouter(root, [{ path: '/' }], (routes) => createMemoryRouter(routes, { initialIndex: 0 }));
  // @ts-expect-error a browser router has no entries
  expectTypeOf(() => createScopedRouter(root, [], createBrowserRouter, { initialEntries: ['/'] })).toBeFunction();
});
