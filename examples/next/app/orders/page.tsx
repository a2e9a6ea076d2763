import Link from 'next/link';
import type { ReactNode } from 'react';
import { Database } from '../../server/database';
import { requestScope } from '../../server/request-scope';
import { After } from '../../server/server.module';

// #region action
async function requestStatement(): Promise<void> {
  'use server';
  const scope = requestScope();
  const database = await scope.getAsync(Database);
  scope.get(After)(() => database.audit('statement'));
}
// #endregion

export default async function OrdersPage(): Promise<ReactNode> {
  const scope = requestScope();
  const database = await scope.getAsync(Database);
  scope.get(After)(async () => {
    await database.audit('visit');
    // Work may add more work, and that may still ask the scope.
    scope.get(After)(() => scope.get(Database).audit('list'));
  });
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
      <form action={requestStatement}>
        <button>Request a statement</button>
      </form>
    </>
  );
}
