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
          columns={{
            Strategy: ({ name }) => name,
            Scope: ({ scope }) => scope,
            Criteria: ({ criteria }) => <code>{criteria}</code>,
            'Winning rule': ({ winner }) =>
              winner ? <code className="rule">{winner.rule}</code> : <Badge status="failed">no match</Badge>,
            Gives: ({ winner }) => winner?.gives,
          }}
          rows={rows}
          empty={
            choices.length ? 'No choice matches.' : 'When a strategy is asked for, the rule that won appears here.'
          }
        />
      </Scroller>
    </div>
  );
}
