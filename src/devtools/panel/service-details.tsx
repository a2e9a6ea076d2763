import type { ReactElement } from 'react';
import type { RuleRow, ServiceView } from '../inspect/inspector.js';
import type { Address } from '../inspect/service-graph.js';
import { GraphView } from './graph-view.js';
import { Badge, Scroller, Table } from './parts.js';

const SHOWN_WINS = 3;

interface ServiceDetailsProps {
  readonly service: ServiceView | undefined;
  readonly onGo: (address: Address) => void;
}

function winsOf({ wonFor }: RuleRow): ReactElement {
  const more = wonFor.length > SHOWN_WINS ? [`and ${wonFor.length - SHOWN_WINS} more`] : [];
  return <code className="wins">{[...wonFor.slice(0, SHOWN_WINS), ...more].join('\n')}</code>;
}

export function ServiceDetails({ service, onGo }: ServiceDetailsProps): ReactElement {
  if (!service) return <p className="empty details hint">Choose a service to see its instance and what it needs.</p>;
  const { key, name, implementation, lifetime, module, status, statusText, instances, failure, rules, graph } = service;
  const ruleOf = (row: RuleRow): ReactElement => (
    <div data-chosen={row.key === key}>
      {row.gives} <span className="aside">in {row.scope}</span> <code className="rule">{row.rule}</code>
    </div>
  );

  return (
    <Scroller label="Service" className="details service">
      <div className="title">
        <h2>{name}</h2>
        <Badge status={status}>{statusText}</Badge>
        <span className="aside">{[implementation, lifetime, `from ${module}`].filter(Boolean).join(' · ')}</span>
      </div>
      {instances.map((text, index) => (
        <code key={index} className="instance">
          {text}
        </code>
      ))}
      {failure && <p className="problem">{failure}</p>}
      {graph.problem && <p className="problem">It cannot be built from this scope. {graph.problem}</p>}
      <Table
        label="Rules in matching order"
        columns={{ 'Rule, in matching order': ruleOf, 'Won for': winsOf }}
        rows={rules}
      />
      <GraphView graph={graph} service={key} onGo={onGo} />
    </Scroller>
  );
}
