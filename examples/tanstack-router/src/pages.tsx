import { Link, Outlet, useLoaderData, useRouter, type ErrorComponentProps } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { retryServices, useService, useViewModel } from 'scopewell/lean';
import { OrdersApi } from './orders-api.js';
import { Journal, LineViewModel, OrderViewModel } from './view-models.js';

export function Layout(): ReactNode {
  const api = useService(OrdersApi);
  return (
    <>
      <header>
        <Link to="/">All orders</Link>
        <label>
          <input type="checkbox" onChange={(event) => api.setDown(event.target.checked)} /> Take the server down
        </label>
      </header>
      <main>
        <Outlet />
      </main>
      <JournalPanel />
    </>
  );
}

function JournalPanel(): ReactNode {
  const [{ entries }] = useViewModel(Journal);
  return (
    <aside>
      <h2>Journal</h2>
      <ol>
        {entries.map((entry, index) => (
          // oxlint-disable-next-line react/no-array-index-key -- the list only grows
          <li key={index}>{entry}</li>
        ))}
      </ol>
    </aside>
  );
}

function OrderLink({ id, about }: { id: string; about: string }): ReactNode {
  return (
    <li>
      <Link to="/orders/$id" params={{ id }}>
        Order {id}
      </Link>{' '}
      {about}
    </li>
  );
}

export function OrderList(): ReactNode {
  return (
    <>
      <h1>Orders</h1>
      <p>Hover over an order to preload it.</p>
      <ul>
        {useLoaderData({ from: '/' }).map(({ id, customer }) => (
          <OrderLink key={id} id={id} about={customer} />
        ))}
        <OrderLink id="1004" about="was merged into 1001" />
        <OrderLink id="9" about="does not exist" />
      </ul>
    </>
  );
}

export function OrderPage(): ReactNode {
  const [{ note, status }, model] = useViewModel(OrderViewModel);
  const { id, customer, lines } = model.order;
  return (
    <>
      <h1>Order {id}</h1>
      <p>For {customer}</p>
      <form action={() => model.save()}>
        <label>
          Note <input value={note} onChange={(event) => model.edit(event.target.value)} />
        </label>
        <button>Save</button>
        <output>{status}</output>
      </form>
      <ul>
        {lines.map((line) => (
          <li key={line.id}>
            <Link to="/orders/$id/lines/$line" params={{ id, line: line.id }}>
              {line.product}
            </Link>
          </li>
        ))}
      </ul>
      <Outlet />
    </>
  );
}

export function LinePage(): ReactNode {
  const [{ packed }, model] = useViewModel(LineViewModel);
  return (
    <section>
      <h2>{model.line.product}</h2>
      <p>
        {packed} of {model.line.quantity} packed
      </p>
      <button onClick={() => model.packOne()}>Pack one</button>
    </section>
  );
}

// #region retry
export function ErrorPage({ error }: ErrorComponentProps): ReactNode {
  const router = useRouter();
  function retry(): void {
    retryServices(error);
    void router.invalidate();
  }
  return (
    <>
      <h1>That did not load</h1>
      <button onClick={retry}>Try again</button>
    </>
  );
}
// #endregion

export function NotFound(): ReactNode {
  return <p role="alert">There is nothing at this address.</p>;
}
