import { QueryClient, QueryClientProvider, queryOptions, useSuspenseQuery } from '@tanstack/react-query';
import { fireEvent, render, screen, waitFor } from '@testing-library/react';
import { StrictMode, type ReactNode } from 'react';
import { ContainerProvider, defineModule, defineScope, token, useService, verify } from 'scopewell';
import { expect, test } from 'vitest';

const fetched: string[] = [];

class OrdersApi {
  readonly #shipped = new Set<string>();
  async get(id: string, signal: AbortSignal) {
    await Promise.resolve();
    if (!signal.aborted) fetched.push(id);
    return { id, status: this.#shipped.has(id) ? 'shipped' : 'open' };
  }
  async ship(id: string) {
    this.#shipped.add(id);
  }
}
const OrderId = token<string>('OrderId');

// #region recipe
class OrderViewModel {
  constructor(
    private readonly id: string,
    private readonly api: OrdersApi,
    private readonly queries: QueryClient,
  ) {}

  get query() {
    return queryOptions({ queryKey: ['order', this.id], queryFn: ({ signal }) => this.api.get(this.id, signal) });
  }

  async ship(): Promise<void> {
    await this.api.ship(this.id);
    await this.queries.invalidateQueries({ queryKey: this.query.queryKey });
  }
}

const app = defineModule('app', ({ bind }) => {
  bind(OrdersApi).toSelf();
  bind(QueryClient)
    .toResultOf(() => new QueryClient({ defaultOptions: { queries: { staleTime: 60_000 } } }))
    .onDispose((queries) => queries.clear());
});

const order = defineModule('order', ({ bind }) => {
  bind(OrderViewModel).toSelf([OrderId, OrdersApi, QueryClient]);
});

const OrderScope = defineScope({ modules: [order], values: { id: OrderId } });

function Queries({ children }: { children: ReactNode }) {
  return <QueryClientProvider client={useService(QueryClient)}>{children}</QueryClientProvider>;
}

function OrderStatus() {
  const vm = useService(OrderViewModel);
  const { data } = useSuspenseQuery(vm.query);
  return <button onClick={() => void vm.ship()}>{data.status}</button>;
}

function App({ id }: { id: string }) {
  return (
    <ContainerProvider modules={[app]}>
      <Queries>
        <OrderScope id={id} fallback="Loading">
          <OrderStatus />
        </OrderScope>
      </Queries>
    </ContainerProvider>
  );
}
// #endregion

test('a query loads once, follows a write, and outlasts its scope', async () => {
  const { container, rerender } = render(<App id="7" />, { wrapper: StrictMode });
  expect(container.textContent).toBe('Loading');
  fireEvent.click(await screen.findByText('open'));
  await screen.findByText('shipped');
  expect(fetched).toEqual(['7', '7']);

  rerender(<App id="8" />);
  await screen.findByText('open');
  rerender(<App id="7" />);
  expect(container.textContent).toBe('shipped');
  expect(fetched).toEqual(['7', '7', '8']);
});

test('disposing the root empties its cache', async () => {
  const clients: QueryClient[] = [];
  const Probe = () => void clients.push(useService(QueryClient));
  const { unmount } = render(
    <ContainerProvider modules={[app]}>
      <Probe />
    </ContainerProvider>,
  );
  clients[0]?.setQueryData(['order', '7'], 'cached');
  expect(clients[0]?.getQueryCache().getAll()).toHaveLength(1);
  unmount();
  await waitFor(() => expect(clients[0]?.getQueryCache().getAll()).toEqual([]));
});

test('the wiring is sound', () => {
  expect(verify({ modules: [app], children: [OrderScope] })).toEqual([]);
});
