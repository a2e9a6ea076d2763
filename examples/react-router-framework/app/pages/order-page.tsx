import { Suspense, type ReactElement } from 'react';
import { Await, Link, NavLink, Outlet, useFetcher } from 'react-router';
import { useViewModel } from 'scopewell/lean';
import type { Order } from '../services/orders';
import { OrderViewModel } from '../services/view-models';

export interface OrderData {
  /** Seeds the order's scope. */
  readonly order: Order;
  readonly shipped: boolean;
  readonly estimate: Promise<string>;
}

export function OrderPage({ loaderData: { shipped, estimate } }: { loaderData: OrderData }): ReactElement {
  const [{ notes }, { order }] = useViewModel(OrderViewModel);
  // A fetcher's form, so that the line which is open stays open.
  const { Form } = useFetcher();
  return (
    <>
      <h1>{`Order ${order.id}: ${order.customer}`}</h1>
      <p>
        <Suspense fallback="Asking the carrier…">
          <Await resolve={estimate}>{(text) => text}</Await>
        </Suspense>
      </p>
      <Form method="post">
        <button disabled={shipped}>{shipped ? 'Shipped' : 'Ship'}</button>
        <Link to={`/orders/${order.id + 1}`}>Next order</Link>
      </Form>

      <h2>Lines</h2>
      <ul>
        {order.lines.map(({ item }, index) => (
          <li key={item}>
            <NavLink to={`lines/${index + 1}`}>{item}</NavLink>
          </li>
        ))}
      </ul>
      <Outlet />

      <h2>Notes for this visit</h2>
      <ul aria-label="Notes">
        {notes.map((note, index) => (
          <li key={index}>{note}</li>
        ))}
      </ul>
      <Form method="post" key={notes.length}>
        <input name="note" aria-label="Note" required />
        <button>Add note</button>
      </Form>
    </>
  );
}
