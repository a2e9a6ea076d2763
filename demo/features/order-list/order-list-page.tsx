import { useEffect, useRef, type ReactElement } from 'react';
import {
  createSearchParams,
  Link,
  NavigationType,
  useNavigate,
  useNavigationType,
  useSearchParams,
  type To,
} from 'react-router';
import { useService, useView } from 'scopewell';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Icon } from '../../ui/icon.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { STATUS_LABELS, STATUSES } from '../orders/order.ts';
import { OrderListViewModel, type Filter } from './order-list-view-model.ts';
import { OrderRow } from './order-row.tsx';
import './order-list.css';

// The filter lives in the address, so that back, forward, reload and a shared link all keep it.
function useFilter(): Filter {
  const [params] = useSearchParams();
  return { query: params.get('q') ?? '', status: STATUSES.find((status) => status === params.get('status')) };
}

function linkTo({ query, status }: Filter): To {
  const params = createSearchParams({ ...(query && { q: query }), ...(status && { status }) });
  return { pathname: '/orders', search: params.toString() };
}

export function OrderListPage(): ReactElement {
  const list = useView(useService(OrderListViewModel));
  const filter = useFilter();
  const shown = list.matching(filter);
  return (
    <>
      <PageHeader title="Orders">
        <output>{`${shown.length} of ${list.state.orders.length} sample orders`}</output>
      </PageHeader>
      <div className="card">
        <div className="list-tools">
          <SearchBox filter={filter} />
          <nav aria-label="Status" className="segments">
            {[undefined, ...STATUSES].map((status) => (
              <Link key={status ?? 'all'} to={linkTo({ ...filter, status })} aria-current={status === filter.status}>
                {status ? STATUS_LABELS[status] : 'All'}
              </Link>
            ))}
          </nav>
        </div>
        {shown.length === 0 ? (
          <EmptyState icon="search" title={filter.query ? `No orders match “${filter.query}”` : 'No orders here'}>
            Search by number, customer or item, or <Link to="/orders">show all orders</Link>.
          </EmptyState>
        ) : (
          <table className="order-table" aria-label="Orders">
            <thead>
              <tr>
                <th>Order</th>
                <th>Customer</th>
                <th className="wide-only">Placed</th>
                <th className="wide-only">Status</th>
                <th className="numeric">Total</th>
                <th className="action">
                  <span className="visually-hidden">Flag</span>
                </th>
              </tr>
            </thead>
            <tbody>
              {shown.map(({ id }) => (
                <OrderRow key={id} id={id} />
              ))}
            </tbody>
          </table>
        )}
      </div>
    </>
  );
}

function SearchBox({ filter }: { filter: Filter }): ReactElement {
  const navigate = useNavigate();
  const input = useRef<HTMLInputElement>(null);
  // The address trails the keystrokes, so it is copied into the box only when something else changed it.
  const typed = useNavigationType() === NavigationType.Replace;
  useEffect(() => {
    if (input.current && !typed) input.current.value = filter.query;
  }, [filter.query, typed]);
  return (
    <label className="search-box">
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        aria-label="Search orders"
        placeholder="Number, customer or item"
        defaultValue={filter.query}
        onChange={({ target }) => void navigate(linkTo({ ...filter, query: target.value }), { replace: true })}
      />
    </label>
  );
}
