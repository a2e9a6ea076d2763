import type { ReactElement } from 'react';
import { provide, useInstance, useView } from 'scopewell';
import { Icon } from '../../ui/icon.tsx';
import { useFormats } from '../locale/use-formats.ts';
import { OrderId } from '../orders/order-id.ts';
import { OrderLink } from '../orders/order-links.tsx';
import { CUSTOMER_TYPE_LABELS } from '../orders/order.ts';
import { StatusBadge } from '../orders/status-badge.tsx';
import { SaveFailure } from '../outage/save-failure.tsx';
import { OrderRowViewModel } from './order-row-view-model.ts';

export function OrderRow({ id }: { id: number }): ReactElement {
  const row = useView(useInstance(OrderRowViewModel, [provide(OrderId, id)]));
  const { order, failure } = row.state;
  const { total, shipping } = row.totals;
  const formats = useFormats();
  return (
    <>
      <tr>
        <th scope="row">
          <OrderLink id={id} />
        </th>
        <td>
          {order.customer.name} <small className="wide-only">{CUSTOMER_TYPE_LABELS[order.customer.type]}</small>
          <div className="narrow-only">
            <StatusBadge status={order.status} />
          </div>
        </td>
        <td className="wide-only muted">{formats.day(order.placedOn)}</td>
        <td className="wide-only">
          <StatusBadge status={order.status} />
        </td>
        <td className="numeric">
          {formats.money(total)}
          {shipping === undefined && <small>before shipping</small>}
        </td>
        <td className="action">
          <button
            className="icon-button flag"
            aria-label={`Flag order ${id}`}
            aria-pressed={order.flagged}
            onClick={() => void row.toggleFlag()}
          >
            <Icon name="flag" />
          </button>
        </td>
      </tr>
      {failure && (
        <tr>
          <td colSpan={6}>
            <SaveFailure message={failure} />
          </td>
        </tr>
      )}
    </>
  );
}
