import { useState, type ReactElement } from 'react';
import type { ScopeView } from '../inspect/inspector.js';
import type { Fact } from '../inspect/scope-contents.js';
import { Badge, contains, Filter, formatDuration, Scroller, Table } from './parts.js';

/** A shorter list is quicker to read than to filter. */
const WORTH_FILTERING = 10;

interface ScopeDetailsProps {
  readonly scope: ScopeView;
  readonly chosen: number | undefined;
  readonly onChoose: (key: number) => void;
}

function Facts(props: { label: string; columns: readonly string[]; rows: readonly Fact[] }): ReactElement {
  return (
    <Table {...props}>
      {({ name, text }, index) => (
        <tr key={index}>
          <th scope="row">{name}</th>
          <td data-column="Value">
            <code>{text}</code>
          </td>
        </tr>
      )}
    </Table>
  );
}

export function ScopeDetails({ scope, chosen, onChoose }: ScopeDetailsProps): ReactElement {
  const [filter, setFilter] = useState('');
  const canFilter = scope.services.length > WORTH_FILTERING;
  const services = scope.services.filter(
    ({ name, implementation, module, rule }) => !canFilter || contains(filter, name, implementation, module, rule),
  );

  return (
    <Scroller label="Scope" className="details">
      <div className="title">
        <h2>
          {scope.name} <span className="serial">#{scope.serial}</span>
        </h2>
        <Badge status={scope.state === 'on screen' ? 'built' : 'idle'}>{scope.state}</Badge>
        {canFilter && <Filter label="Filter services" value={filter} onChange={setFilter} />}
      </div>
      <Facts label="Values" columns={['Provided', 'Value']} rows={scope.values} />
      <Table
        label="Services"
        columns={['Service', 'Lifetime', 'Instance', 'Took']}
        rows={services}
        empty={scope.services.length ? 'No service matches.' : 'This scope binds nothing and has built nothing.'}
      >
        {({ key, name, implementation, rule, lifetime, status, statusText, duration }) => (
          <tr key={key} className="choosable" data-chosen={key === chosen}>
            <th scope="row">
              <button aria-pressed={key === chosen} onClick={() => onChoose(key)}>
                {name}
                {implementation && <span className="aside"> {implementation}</span>}
                {rule && <code className="rule"> {rule}</code>}
              </button>
            </th>
            <td data-column="Lifetime">{lifetime}</td>
            <td>
              <Badge status={status}>{statusText}</Badge>
            </td>
            <td data-column="Took">{formatDuration(duration)}</td>
          </tr>
        )}
      </Table>
      <Facts label="Modules" columns={['Module', 'Loaded by']} rows={scope.modules} />
      {scope.wraps.length > 0 && <p className="legend">Wraps {scope.wraps.join(', ')}.</p>}
    </Scroller>
  );
}
