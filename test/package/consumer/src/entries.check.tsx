import { cleanup, screen } from '@testing-library/react';
import { Container } from 'inversify';
import { createMemoryRouter, RouterProvider } from 'react-router';
import * as main from 'scopewell';
import * as core from 'scopewell/core';
import { Devtools, toMermaid } from 'scopewell/devtools';
import { Provider, useInjection } from 'scopewell/inversify-react';
import { createScopedRouter } from 'scopewell/react-router';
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

test("the main entry's core is the core entry", () => {
  for (const [name, value] of Object.entries(core)) expect(main[name as keyof typeof core]).toBe(value);
  // @ts-expect-error A greeting is a string.
  expect(() => createTestScope({ overrides: [main.provide(Greeting, 1)] }).get(Name)).toThrow(core.ServiceError);
});
