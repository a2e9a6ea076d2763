import type { ReactElement } from 'react';
import { useService, useView } from 'scopewell';
import { Card } from '../../ui/card.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { useFormats } from '../locale/use-formats.ts';
import { ActivityLog } from './activity-log.ts';

export function ActivityFeed(): ReactElement {
  const { entries } = useView(useService(ActivityLog)).state;
  const formats = useFormats();
  return (
    <Card title="Activity">
      {entries.length === 0 ? (
        <EmptyState icon="clock" title="Nothing yet">
          Open or edit an order, and it shows up here.
        </EmptyState>
      ) : (
        <ol className="rows">
          {entries.map(({ id, text, at }) => (
            <li key={id}>
              <span className="grow">{text}</span>
              <small>{formats.time(at)}</small>
            </li>
          ))}
        </ol>
      )}
    </Card>
  );
}
