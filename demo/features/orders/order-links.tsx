import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { orderPath } from './order-path.ts';
import type { Order } from './order.ts';
import { StatusBadge } from './status-badge.tsx';

interface Props {
  orders: readonly Order[];
  detail: (order: Order) => string;
}

export function OrderLinks({ orders, detail }: Props): ReactElement {
  return (
    <ul className="rows">
      {orders.map((order) => (
        <li key={order.id}>
          <OrderLink id={order.id} />
          <span className="grow muted">{detail(order)}</span>
          <StatusBadge status={order.status} />
        </li>
      ))}
    </ul>
  );
}

export function OrderLink({ id }: { id: number }): ReactElement {
  return (
    <Link to={orderPath(id)} className="order-number" aria-label={`Order ${id}`}>
      {id}
    </Link>
  );
}
