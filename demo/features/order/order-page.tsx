import type { ReactElement } from 'react';
import { Link, NavLink, Outlet } from 'react-router';
import { useService, useView } from 'scopewell';
import { Card } from '../../ui/card.tsx';
import { focusHeading } from '../../ui/focus.ts';
import { Icon } from '../../ui/icon.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { useFormats } from '../locale/use-formats.ts';
import { OrderLinks } from '../orders/order-links.tsx';
import { CUSTOMER_TYPE_LABELS, nextStatus } from '../orders/order.ts';
import { StatusBadge } from '../orders/status-badge.tsx';
import { SaveFailure } from '../outage/save-failure.tsx';
import { DraftGuard } from './notes/draft-guard.tsx';
import { OrderViewModel } from './order-view-model.ts';
import { RelatedOrders } from './order.module.ts';
import './order.css';

const TABS = { '.': 'Lines', shipping: 'Shipping', attachments: 'Attachments', notes: 'Notes' };

export function OrderPage(): ReactElement {
  const viewModel = useView(useService(OrderViewModel));
  const { order, saving, failure } = viewModel.state;
  const related = useService(RelatedOrders);
  const formats = useFormats();
  const next = nextStatus(order);
  const advance = async (): Promise<void> => {
    // The last step takes its button with it.
    if ((await viewModel.advance()) && !nextStatus(viewModel.state.order)) focusHeading();
  };
  const advanceButton = next && (
    <button className="button primary" aria-disabled={saving} onClick={() => void advance()}>
      Mark as {next}
    </button>
  );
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
        action={advanceButton}
      >
        {order.customer.name} · {CUSTOMER_TYPE_LABELS[order.customer.type]} · {formats.day(order.placedOn)}
      </PageHeader>
      <SaveFailure message={failure} />
      <nav aria-label="Order" className="tabs">
        {Object.entries(TABS).map(([path, label]) => (
          <NavLink key={path} to={path} end preventScrollReset>
            {label}
          </NavLink>
        ))}
      </nav>
      {/* A new scope keeps React's state. The key drops it, so that an open dialog does not follow to another order. */}
      <div key={order.id} className="order-columns">
        <div className="column">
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
      <DraftGuard />
    </>
  );
}

function Receipt(): ReactElement {
  const { totals } = useView(useService(OrderViewModel));
  const formats = useFormats();
  return (
    <Card title="Summary">
      <dl className="receipt">
        <Amount label="Subtotal" text={formats.money(totals.subtotal)} />
        {totals.discount.amount > 0 && (
          <Amount label={totals.discount.label} text={formats.money(-totals.discount.amount)} />
        )}
        <Amount label="Shipping" text={totals.shipping === undefined ? 'No carrier' : formats.money(totals.shipping)} />
        <Amount label="Total" text={formats.money(totals.total)} />
      </dl>
    </Card>
  );
}

function Amount({ label, text }: { label: string; text: string }): ReactElement {
  return (
    <div>
      <dt>{label}</dt>
      <dd className="numeric">{text}</dd>
    </div>
  );
}
