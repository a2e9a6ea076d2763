import * as tanstack from '@tanstack/react-router';
import { cleanup, screen } from '@testing-library/react';
import { Container } from 'inversify';
import { createMemoryRouter, RouterProvider } from 'react-router';
import * as main from 'scopewell';
import * as core from 'scopewell/core';
import { Devtools, toMermaid } from 'scopewell/devtools';
import { Provider, useInjection } from 'scopewell/inversify-react';
import * as lean from 'scopewell/lean';
import { createScopedRouter } from 'scopewell/react-router';
import { connectScopes, openRouteScope, scoped } from 'scopewell/tanstack-router';
import { createTestScope, renderWithServices } from 'scopewell/testing';
import { expect, expectTypeOf, test, vi } from 'vitest';
import { Greeter, greeter, Greeting, Name, route } from './wiring.ts';

function OldComponent() {
  const greeting = useInjection(Greeting);
  expectTypeOf(greeting).toEqualTypeOf<string>();
  return <p>old: {greeting}</p>;
}

function Page() {
  const { text } = main.useService(Greeter);
  expectTypeOf(text).toEqualTypeOf<string>();
  return (
    <>
      <p>{text}</p>
      <Provider container={() => new Container()}>
        <OldComponent />
      </Provider>
    </>
  );
}

test('what one entry makes works in all the others', async () => {
  const scope = createTestScope({ overrides: [core.provide(Greeting, 'Hello')] });
  const router = createScopedRouter(scope, [{ ...route, Component: Page }], createMemoryRouter, {
    initialEntries: ['/world'],
  });
  renderWithServices(
    <>
      <RouterProvider router={router} />
      <Devtools defaultOpen />
    </>,
    { scope },
  );
  await screen.findByText('Hello, world');
  await screen.findByText('old: Hello');
  const shadowText = () => Array.from(document.querySelectorAll('*'), (node) => node.shadowRoot?.textContent).join();
  await vi.waitFor(() => expect(shadowText()).toContain('greeting'), { timeout: 20_000 });
  expect(toMermaid({ modules: [greeter], provides: [Greeting, Name] })).toContain('Greeter');

  cleanup();
  await vi.waitFor(() => expect(scope.disposed).toBe(true));
}, 60_000);

function LeanPage() {
  return <p>{lean.useService(Greeter).text}</p>;
}

test("a TanStack route's scope reaches the lean entry's hooks", async () => {
  const scope = createTestScope({ overrides: [lean.provide(Greeting, 'Hello')] });
  const root = tanstack.createRootRouteWithContext<{ scope: lean.ServiceScope }>()();
  const page = tanstack.createRoute({
    getParentRoute: () => root,
    path: '/$name',
    beforeLoad: (ctx) => openRouteScope(ctx, { modules: [greeter], values: [lean.provide(Name, ctx.params.name)] }),
    component: scoped(LeanPage),
  });
  const history = tanstack.createMemoryHistory({ initialEntries: ['/route'] });
  const router = tanstack.createRouter({ routeTree: root.addChildren([page]), context: { scope }, history });
  connectScopes(router);
  renderWithServices(<tanstack.RouterProvider router={router} />, { scope });
  expect(await screen.findByText('Hello, route', {}, { timeout: 20_000 })).toBeTruthy();
}, 60_000);

test("the main entry's core is the core entry", () => {
  for (const [name, value] of Object.entries(core)) expect(main[name as keyof typeof core]).toBe(value);
  // @ts-expect-error A greeting is a string.
  expect(() => createTestScope({ overrides: [main.provide(Greeting, 1)] }).get(Name)).toThrow(core.ServiceError);
});
