import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useService, useView } from 'scopewell';
import { orderPath } from '../../orders/order-path.ts';
import { isEditable } from '../../orders/order.ts';
import { OrderViewModel } from '../order-view-model.ts';

/** Says so when the carrier that was chosen no longer takes the order. */
export function CarrierNotice(): ReactElement | null {
  const { state, carrierProblem } = useView(useService(OrderViewModel));
  if (!carrierProblem) return null;
  return (
    <div className="notice" role="alert">
      <p>
        <strong>{carrierProblem}</strong> The total leaves out shipping.
      </p>
      {isEditable(state.order) && <Link to={orderPath(state.order.id, 'shipping')}>Choose another carrier</Link>}
    </div>
  );
}
