import { useState, type ReactElement } from 'react';
import type { LogEntry } from '../inspect/log.js';
import { Badge, contains, Filter, formatDuration, Scroller, Table } from './parts.js';

interface LogTabProps {
  readonly entries: readonly LogEntry[];
  readonly onClear: () => void;
}

function formatTime(time: number): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

export function LogTab({ entries, onClear }: LogTabProps): ReactElement {
  const [filter, setFilter] = useState('');
  const [only, setOnly] = useState('');
  const rows = entries.filter(
    ({ kind, service, scope, detail }) => (!only || kind === only) && contains(filter, service, scope, detail),
  );

  return (
    <div className="page log">
      <div className="toolbar">
        <Filter label="Filter the log" value={filter} onChange={setFilter} />
        <select aria-label="Kind of event" value={only} onChange={(event) => setOnly(event.target.value)}>
          <option value="">All events</option>
          <option value="built">Builds</option>
          <option value="disposed">Disposals</option>
          <option value="failed">Failures</option>
        </select>
        <button className="plain" onClick={onClear}>
          Clear
        </button>
      </div>
      <Scroller label="Events, newest first">
        <Table
          label="Log"
          columns={{
            Time: ({ time }) => formatTime(time),
            Event: ({ kind, count }) => <Badge status={kind}>{count > 1 ? `${kind} ×${count}` : kind}</Badge>,
            Service: ({ service }) => service,
            Scope: ({ scope }) => scope,
            Took: ({ duration }) => formatDuration(duration),
            Detail: ({ detail }) => detail,
          }}
          nameAt={2}
          rows={rows}
          empty={entries.length ? 'No event matches.' : 'Builds, disposals and failures will appear here.'}
        />
      </Scroller>
    </div>
  );
}
