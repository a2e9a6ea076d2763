import Link from 'next/link';
import type { ReactNode } from 'react';
import { Database } from '../../server/database';
import { requestScope } from '../../server/request-scope';

export default async function OrdersPage(): Promise<ReactNode> {
  const database = await requestScope().getAsync(Database);
  const orders = await database.list();
  return (
    <>
      <h1>Orders</h1>
      <ul className="rows">
        {orders.map(({ id, item, quantity }) => (
          <li key={id}>
            <Link href={`/orders/${id}`}>{`Order ${id}`}</Link>
            <span>{`${quantity} × ${item}`}</span>
          </li>
        ))}
      </ul>
    </>
  );
}
