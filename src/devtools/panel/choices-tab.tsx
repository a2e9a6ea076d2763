import { useState, type ReactElement } from 'react';
import type { Choice } from '../inspect/recorder.js';
import { Badge, contains, Filter, Scroller, Table } from './parts.js';

export function ChoicesTab({ choices }: { readonly choices: readonly Choice[] }): ReactElement {
  const [filter, setFilter] = useState('');
  const rows = choices.filter(({ name, scope, criteria, winner }) =>
    contains(filter, name, scope, criteria, winner?.rule, winner?.gives),
  );

  return (
    <div className="page choices">
      <div className="toolbar">
        <Filter label="Filter choices" value={filter} onChange={setFilter} />
      </div>
      <Scroller label="Choices, newest first">
        <Table
          label="Strategy choices"
          columns={['Strategy', 'Scope', 'Criteria', 'Winning rule', 'Gives']}
          rows={rows}
          empty={
            choices.length ? 'No choice matches.' : 'When a strategy is asked for, the rule that won appears here.'
          }
        >
          {({ key, name, scope, criteria, winner }) => (
            <tr key={key}>
              <th scope="row">{name}</th>
              <td data-column="Scope">{scope}</td>
              <td data-column="Criteria">
                <code>{criteria}</code>
              </td>
              <td data-column="Winning rule">
                {winner ? <code className="rule">{winner.rule}</code> : <Badge status="failed">no match</Badge>}
              </td>
              <td>{winner?.gives}</td>
            </tr>
          )}
        </Table>
      </Scroller>
    </div>
  );
}
