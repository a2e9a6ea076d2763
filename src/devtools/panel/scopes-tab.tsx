import { useState, type ReactElement } from 'react';
import type { Inspector } from '../inspect/inspector.js';
import { Filter } from './parts.js';
import { ScopeDetails } from './scope-details.js';
import { ScopeTree } from './scope-tree.js';
import { ServiceDetails } from './service-details.js';

interface Browsing {
  readonly filter: string;
  readonly collapsed: ReadonlySet<number>;
  readonly scope?: number;
  readonly service?: number | undefined;
}

type ScopesState = readonly [Browsing, (change: Partial<Browsing>) => void];

/** Kept by the parent, so that a look at the log does not lose the place. */
export function useScopesState(): ScopesState {
  const [browsing, setBrowsing] = useState<Browsing>({ filter: '', collapsed: new Set() });
  return [browsing, (change) => setBrowsing((current) => ({ ...current, ...change }))];
}

export function ScopesTab({ inspector, state }: { inspector: Inspector; state: ScopesState }): ReactElement {
  const [{ filter, collapsed, scope, service }, update] = state;
  const rows = inspector.rows(filter.trim(), collapsed);
  const current = rows.find(({ serial }) => serial === scope) ?? rows.find(({ matches }) => matches) ?? rows[0];
  const scopeView = current && inspector.scope(current.serial);
  const serviceView = current && service ? inspector.service({ scope: current.serial, service }) : undefined;

  function toggle(serial: number): void {
    const next = new Set(collapsed);
    if (!next.delete(serial)) next.add(serial);
    update({ collapsed: next, scope: serial });
  }

  function search(text: string): void {
    // The first match takes over from the chosen scope, which stays once the filter is cleared.
    update({ filter: text, collapsed: new Set(), scope: text ? 0 : (current?.serial ?? 0) });
  }

  return (
    <div className="panes">
      <div className="page">
        <div className="toolbar">
          <Filter label="Filter scopes" value={filter} onChange={search} />
        </div>
        {current ? (
          <ScopeTree
            rows={rows}
            current={current}
            filter={filter}
            onSelect={(serial) => update({ scope: serial })}
            onToggle={toggle}
          />
        ) : (
          <p className="empty">
            {filter ? 'No scope matches.' : 'No live scope. Put <Devtools /> inside a <ContainerProvider>.'}
          </p>
        )}
      </div>
      {scopeView && (
        <>
          <ScopeDetails
            scope={scopeView}
            chosen={service}
            onChoose={(key) => update({ scope: scopeView.serial, service: key })}
          />
          <ServiceDetails service={serviceView} onGo={update} />
        </>
      )}
    </div>
  );
}
