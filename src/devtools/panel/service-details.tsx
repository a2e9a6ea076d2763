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

function Rules({ rules, chosen }: { rules: readonly RuleRow[]; chosen: number }): ReactElement {
  return (
    <Table label="Rules in matching order" columns={['Rule, in matching order', 'Won for']} rows={rules}>
      {({ key, rule, gives, scope, wonFor }) => (
        <tr key={key} data-chosen={key === chosen}>
          <th scope="row">
            {gives} <span className="aside">in {scope}</span> <code className="rule">{rule}</code>
          </th>
          <td>
            {wonFor.slice(0, SHOWN_WINS).map((criteria) => (
              <code key={criteria} className="win">
                {criteria}
              </code>
            ))}
            {wonFor.length > SHOWN_WINS && <span className="aside">and {wonFor.length - SHOWN_WINS} more</span>}
          </td>
        </tr>
      )}
    </Table>
  );
}

export function ServiceDetails({ service, onGo }: ServiceDetailsProps): ReactElement {
  if (!service) return <p className="empty details hint">Choose a service to see its instance and what it needs.</p>;
  const { key, name, implementation, lifetime, module, status, statusText, instances, failure, rules, graph } = service;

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
      <Rules rules={rules} chosen={key} />
      <GraphView graph={graph} service={key} onGo={onGo} />
    </Scroller>
  );
}
