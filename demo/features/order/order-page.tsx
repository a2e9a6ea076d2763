import type { ReactElement } from 'react';
import { Link, NavLink, Outlet, useLocation, useNavigation } from 'react-router';
import { useService, useView } from 'scopewell';
import { Card } from '../../ui/card.tsx';
import { Icon } from '../../ui/icon.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { useFormats } from '../locale/use-formats.ts';
import { OrderLinks } from '../orders/order-links.tsx';
import { orderPath } from '../orders/order-path.ts';
import { CUSTOMER_TYPE_LABELS } from '../orders/order.ts';
import { StatusBadge } from '../orders/status-badge.tsx';
import { SaveFailure } from '../outage/save-failure.tsx';
import { useUnsaved } from '../unsaved/use-unsaved.ts';
import { CarrierNotice } from './delivery/carrier-notice.tsx';
import { NextStepButton } from './next-step-button.tsx';
import { NoteComposer } from './notes/note-composer.ts';
import { OrderViewModel } from './order-view-model.ts';
import { RelatedOrders } from './order.module.ts';
import { Receipt } from './receipt.tsx';
import './order.css';

const TABS = { '': 'Lines', shipping: 'Shipping', attachments: 'Attachments', notes: 'Notes' };

export function OrderPage(): ReactElement {
  const { order, failure } = useView(useService(OrderViewModel)).state;
  const hasDraft = useView(useService(NoteComposer)).isChanged;
  const related = useService(RelatedOrders);
  const formats = useFormats();
  const here = useLocation().pathname;
  const next = useNavigation().location?.pathname;
  // The router asks about unsaved input when a move begins. What is entered while it loads would be lost unasked.
  const isLeaving = next !== undefined && next !== here;
  useUnsaved(hasDraft && `The note that you began on order ${order.id} has not been added.`, orderPath(order.id, '*'));
  return (
    <>
      <Link to="/orders" className="back-link">
        <Icon name="back" /> All orders
      </Link>
      <PageHeader
        title={`Order ${order.id}`}
        badge={
          <output>
            <StatusBadge status={order.status} />
          </output>
        }
        action={<NextStepButton key={order.id} />}
      >
        {order.customer.name} · {CUSTOMER_TYPE_LABELS[order.customer.type]} · {formats.day(order.placedOn)}
      </PageHeader>
      <SaveFailure message={failure} />
      <CarrierNotice />
      <nav aria-label="Order" className="tabs">
        {Object.entries(TABS).map(([tab, label]) => (
          <NavLink key={tab} to={orderPath(order.id, tab)} end preventScrollReset>
            {label}
          </NavLink>
        ))}
      </nav>
      {/* A new scope keeps React's state. The key drops it, so that an open dialog does not follow to another order. */}
      <div key={order.id} className="order-columns">
        <div className="column" inert={isLeaving}>
          <Outlet />
        </div>
        <div className="column">
          <Receipt />
          {related.length > 0 && (
            <Card title={`More from ${order.customer.name}`}>
              <OrderLinks orders={related} detail={({ placedOn }) => formats.day(placedOn)} />
            </Card>
          )}
        </div>
      </div>
    </>
  );
}
