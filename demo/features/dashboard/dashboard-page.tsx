import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useService } from 'scopewell';
import { Card } from '../../ui/card.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { ActivityFeed } from '../activity/activity-feed.tsx';
import { useFormats } from '../locale/use-formats.ts';
import { OrderLinks } from '../orders/order-links.tsx';
import type { Status } from '../orders/order.ts';
import { Overview } from './overview.ts';
import './dashboard.css';

export function DashboardPage(): ReactElement {
  const { flagged, withoutShipping } = useService(Overview);
  return (
    <>
      <PageHeader title="Dashboard">
        What is waiting on the floor, and what has left it.
        {withoutShipping > 0 && ` Orders that need a carrier (${withoutShipping}) are valued before shipping.`}
      </PageHeader>
      <div className="tiles">
        <Tile label="To pack" status="open" />
        <Tile label="To ship" status="packed" />
        <Tile label="Shipped" status="shipped" />
        <Tile label="All orders" />
      </div>
      <ValueChart />
      <div className="halves">
        <Card title="Flagged">
          {flagged.length === 0 ? (
            <EmptyState icon="flag" title="No flagged orders">
              Flag an order in the list to keep it in sight.
            </EmptyState>
          ) : (
            <OrderLinks orders={flagged} detail={(order) => order.customer.name} />
          )}
        </Card>
        <ActivityFeed />
      </div>
    </>
  );
}

function Tile({ label, status }: { label: string; status?: Status }): ReactElement {
  const { count, cents } = useService(Overview).tally(status);
  const formats = useFormats();
  return (
    <Link to={status ? `/orders?status=${status}` : '/orders'} className="card tile" data-status={status}>
      <span className="eyebrow">{label}</span>
      <strong>{count}</strong>
      <span className="muted">{formats.money(cents)}</span>
    </Link>
  );
}

function ValueChart(): ReactElement {
  const { days } = useService(Overview);
  const formats = useFormats();
  const peak = Math.max(1, ...days.map(({ cents }) => cents));
  const [first, last] = [days[0], days.at(-1)];
  return (
    <Card
      title="Order value by day"
      aside={first && last && <small>{`${formats.day(first.day)} – ${formats.day(last.day)}`}</small>}
    >
      <ol className="chart">
        {days.map(({ day, cents }) => (
          <li key={day} data-peak={cents === peak || undefined}>
            <span className="chart-bar" style={{ height: `${(cents / peak) * 100}%` }}>
              <span className="chart-value">
                <span className="visually-hidden">{formats.day(day)}: </span>
                {formats.money(cents)}
              </span>
            </span>
            <small aria-hidden>{Number(day.slice(-2))}</small>
          </li>
        ))}
      </ol>
    </Card>
  );
}
