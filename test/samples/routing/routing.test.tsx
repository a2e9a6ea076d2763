import { act, fireEvent, render, screen } from '@testing-library/react';
import { StrictMode } from 'react';
import { Link, MemoryRouter } from 'react-router';
import { ContainerProvider } from 'scopewell';
import { expect, onTestFinished, test } from 'vitest';
import { Pages } from './plain-routes.js';
import { app, OrdersApi, OrderViewModel } from './services.js';

test('the app loads, saves, fails, retries and loads a lazy route', async () => {
  history.replaceState(null, '', '/shop/orders/1');
  const { App, root, router } = await import('./app.js');
  onTestFinished(() => router.dispose());
  render(<App />, { wrapper: StrictMode });
  await screen.findByText('Order 1: Fragile');

  await act(() => router.navigate('/orders/1', { formMethod: 'post', body: { note: 'Urgent' } }));
  await screen.findByText('Order 1: Urgent');

  await act(() => router.navigate('/orders/3'));
  await root.get(OrdersApi).setNote('3', 'New');
  fireEvent.click(screen.getByText('Try again'));
  await screen.findByText('Order 3: New');

  await act(() => router.navigate('/reports/2024'));
  await screen.findByText('Sales in 2024');
  await act(() => router.navigate('/reports/latest'));
  await screen.findByText('Error 404');
});

test('<Routes> keeps a scope across child routes, replaces it with its parameter and disposes it on leaving', async () => {
  const disposed = [];
  const paths = ['/orders/1', '/orders/1/notes', '/orders/2', '/'];
  Object.assign(OrderViewModel.prototype, {
    dispose() {
      disposed.push(this.id);
    },
  });
  onTestFinished(() => delete OrderViewModel.prototype.dispose);
  render(
    <ContainerProvider modules={[app]}>
      <MemoryRouter>
        {paths.map((path) => (
          <Link key={path} to={path}>
            {path}
          </Link>
        ))}
        <Pages />
      </MemoryRouter>
    </ContainerProvider>,
  );
  async function follow(path) {
    await act(async () => fireEvent.click(screen.getByText(path)));
    return [screen.getByRole('heading').textContent, ...disposed];
  }
  expect(await follow('/orders/1')).toEqual(['Order 1']);
  expect(await follow('/orders/1/notes')).toEqual(['Notes on order 1']);
  expect(await follow('/orders/2')).toEqual(['Order 2', '1']);
  expect(await follow('/')).toEqual(['Orders', '1', '2']);
});
