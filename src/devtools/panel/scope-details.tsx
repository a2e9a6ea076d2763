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

const nameOf = ({ name }: Fact): string => name;
const textOf = ({ text }: Fact): ReactElement => <code>{text}</code>;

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
      <Table label="Values" columns={{ Provided: nameOf, Value: textOf }} rows={scope.values} />
      <Table
        label="Services"
        columns={{
          Service: ({ key, name, implementation, rule }) => (
            <button aria-pressed={key === chosen} data-chosen={key === chosen} onClick={() => onChoose(key)}>
              {name}
              {implementation && <span className="aside"> {implementation}</span>}
              {rule && <code className="rule"> {rule}</code>}
            </button>
          ),
          Lifetime: ({ lifetime }) => lifetime,
          Instance: ({ status, statusText }) => <Badge status={status}>{statusText}</Badge>,
          Took: ({ duration }) => formatDuration(duration),
        }}
        rows={services}
        empty={scope.services.length ? 'No service matches.' : 'This scope binds nothing and has built nothing.'}
      />
      <Table label="Modules" columns={{ Module: nameOf, 'Loaded by': textOf }} rows={scope.modules} />
      {scope.wraps.length > 0 && <p className="legend">Wraps {scope.wraps.join(', ')}.</p>}
    </Scroller>
  );
}
