import type { ReactElement } from 'react';
import { STATUS_LABELS, type Status } from './order.ts';

export function StatusBadge({ status }: { status: Status }): ReactElement {
  return <span className={`badge badge-${status}`}>{STATUS_LABELS[status]}</span>;
}
