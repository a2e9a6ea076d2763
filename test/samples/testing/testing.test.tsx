import { renderHook, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { createMemoryRouter, RouterProvider } from 'react-router';
import { ContainerProvider, provide, useService, verify } from 'scopewell';
import { createScopedRouter } from 'scopewell/react-router';
import { createTestScope, renderWithServices } from 'scopewell/testing';
import { expect, test, vi } from 'vitest';
import { Api, app, order, OrderId, OrderPage, OrderViewModel, routes } from './orders.js';

// #region service
test('cancelling marks the order', async () => {
  const vm = new OrderViewModel({ cancel: async () => {} }, 'A-1');
  await vm.cancel();
  expect(vm.state.cancelled).toBe(true);
});
// #endregion

// #region page
test('the page cancels its order', async () => {
  const api = { cancel: vi.fn(async () => {}) };
  renderWithServices(<OrderPage id="A-1" />, { modules: [app], overrides: [provide(Api, api)] });

  await userEvent.click(screen.getByRole('button', { name: 'Cancel A-1' }));

  expect(await screen.findByText('Cancelled')).toBeVisible();
  expect(api.cancel).toHaveBeenCalledWith('A-1');
});
// #endregion

// #region scope
test('the modules give the view model its order', async () => {
  const api = { cancel: vi.fn(async () => {}) };
  await using scope = createTestScope({
    modules: [app, order],
    values: [provide(OrderId, 'A-1')],
    overrides: [provide(Api, api)],
  });

  await scope.get(OrderViewModel).cancel();

  expect(api.cancel).toHaveBeenCalledWith('A-1');
});
// #endregion

// #region route
test('the route takes its order from the path', async () => {
  const api = { cancel: vi.fn(async () => {}) };
  const scope = createTestScope({ modules: [app], overrides: [provide(Api, api)] });
  const router = createScopedRouter(scope, routes, createMemoryRouter, { initialEntries: ['/orders/B-2'] });
  renderWithServices(<RouterProvider router={router} />, { scope });

  await userEvent.click(await screen.findByRole('button'));

  expect(api.cancel).toHaveBeenCalledWith('B-2');
});
// #endregion

// #region hook
test('a hook gets its service', () => {
  const scope = createTestScope({ modules: [app] });
  const { result } = renderHook(() => useService(Api), {
    wrapper: ({ children }) => <ContainerProvider scope={scope}>{children}</ContainerProvider>,
  });
  expect(result.current).toBe(scope.get(Api));
});
// #endregion

// #region wiring
test('the wiring is sound', () => {
  expect(verify({ modules: [app], children: [{ modules: [order], provides: [OrderId] }] })).toEqual([]);
});
// #endregion
