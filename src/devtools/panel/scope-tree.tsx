import { useLayoutEffect, useRef, useState, type KeyboardEvent, type MouseEvent, type ReactElement } from 'react';
import type { ScopeRow } from '../inspect/scope-rows.js';
import { Icon } from './icon.js';

const ROW_HEIGHT = 26;
const OVERSCAN = 8;
const PAGE_ROWS = 10;

interface ScopeTreeProps {
  readonly rows: readonly ScopeRow[];
  readonly current: ScopeRow;
  /** A new filter moves every row, so the current one is scrolled into view again. */
  readonly filter: string;
  readonly onSelect: (serial: number) => void;
  readonly onToggle: (serial: number) => void;
}

function Item({ row, index, selected }: { row: ScopeRow; index: number; selected: boolean }): ReactElement {
  return (
    <div
      id={`scope-${row.serial}`}
      role="treeitem"
      aria-level={row.level}
      aria-posinset={row.position}
      aria-setsize={row.siblings}
      aria-expanded={row.children ? row.expanded : undefined}
      aria-selected={selected}
      data-serial={row.serial}
      data-quiet={row.isFrame || !row.matches}
      style={{ top: index * ROW_HEIGHT, height: ROW_HEIGHT, paddingLeft: Math.min(row.level, 10) * 14 - 10 }}
    >
      <span className="twisty">{row.children > 0 && <Icon name="chevron" />}</span>
      <span className="name">{row.name}</span> <span className="serial">#{row.serial}</span>{' '}
      <span className="summary">{row.summary}</span>
      {row.children > 0 && (
        <span className="tally" aria-hidden>
          {row.children}
        </span>
      )}
    </div>
  );
}

/** Draws only the rows in view. The focus stays on the tree itself, so it survives any row that goes. */
export function ScopeTree({ rows, current, filter, onSelect, onToggle }: ScopeTreeProps): ReactElement {
  const tree = useRef<HTMLDivElement>(null);
  const [topRow, setTopRow] = useState(0);
  const index = rows.indexOf(current);
  const inView = Math.ceil(window.innerHeight / ROW_HEIGHT);
  const top = Math.min(topRow, rows.length - 1);

  useLayoutEffect(() => {
    const element = tree.current as HTMLElement;
    const { offsetTop } = element.querySelector('[aria-selected=true]') as HTMLElement;
    element.scrollTop = Math.min(offsetTop, Math.max(element.scrollTop, offsetTop + ROW_HEIGHT - element.clientHeight));
  }, [current.serial, filter]);

  function select(position: number): void {
    onSelect((rows[Math.max(0, Math.min(position, rows.length - 1))] as ScopeRow).serial);
  }

  function selectNextWith(letter: string): void {
    const found = [...rows.slice(index + 1), ...rows].find(({ name }) => name.toLowerCase().startsWith(letter));
    if (found) onSelect(found.serial);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const { serial, children, expanded, parent = serial } = current;
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => select(index + 1),
      ArrowUp: () => select(index - 1),
      PageDown: () => select(index + PAGE_ROWS),
      PageUp: () => select(index - PAGE_ROWS),
      Home: () => select(0),
      End: () => select(Infinity),
      ArrowRight: () => (expanded ? select(index + 1) : children && onToggle(serial)),
      ArrowLeft: () => (expanded ? onToggle(serial) : onSelect(parent)),
      Enter: () => children && onToggle(serial),
    };
    const action = event.key.length === 1 ? () => selectNextWith(event.key.toLowerCase()) : actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  function onClick(event: MouseEvent): void {
    const target = event.target as Element;
    const serial = Number(target.closest<HTMLElement>('[role=treeitem]')?.dataset['serial']);
    if (serial) (target.closest('[aria-expanded] .twisty') ? onToggle : onSelect)(serial);
  }

  return (
    <div
      ref={tree}
      role="tree"
      aria-label="Scopes"
      aria-activedescendant={`scope-${current.serial}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onClick={onClick}
      onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
    >
      <div role="none" style={{ height: rows.length * ROW_HEIGHT }}>
        {rows.flatMap((row, at) =>
          at === index || (at >= top - OVERSCAN && at < top + inView + OVERSCAN) ? (
            <Item key={row.serial} row={row} index={at} selected={at === index} />
          ) : (
            []
          ),
        )}
      </div>
    </div>
  );
}
