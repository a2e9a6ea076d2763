import type { ReactElement } from 'react';
import { Link } from 'react-router';
import type { Order } from '../services/orders';

export function HomePage({ loaderData }: { loaderData: Order[] }): ReactElement {
  return (
    <>
      <h1>Orders</h1>
      <ul>
        {loaderData.map(({ id, customer }) => (
          <li key={id}>
            <Link to={`/orders/${id}`}>{customer}</Link>
          </li>
        ))}
      </ul>
      <p>
        Or try <Link to="/orders/4">a merged order</Link> and <Link to="/orders/99">a missing order</Link>.
      </p>
    </>
  );
}
