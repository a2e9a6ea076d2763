import { createElement, useState, type ReactElement, type ReactNode } from 'react';

const PAGE = 100;

export function formatDuration(milliseconds: number | undefined): string {
  if (milliseconds === undefined) return '';
  if (milliseconds < 0.1) return '<0.1 ms';
  if (milliseconds < 1000) return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
  return `${(milliseconds / 1000).toFixed(2)} s`;
}

export function contains(filter: string, ...texts: (string | undefined)[]): boolean {
  return texts.join('\n').toLowerCase().includes(filter.trim().toLowerCase());
}

interface FilterProps {
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function Filter({ label, value, onChange }: FilterProps): ReactElement {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      spellCheck={false}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

export function Badge({ status, children }: { readonly status: string; readonly children: ReactNode }): ReactElement {
  return (
    <span className="badge" data-status={status}>
      {children}
    </span>
  );
}

/** An area that scrolls, which the keyboard must be able to reach even if it holds no control. */
export function Scroller(props: { label: string; className?: string; children: ReactNode }): ReactElement {
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex
    <section className={`scroller ${props.className ?? ''}`} aria-label={props.label} tabIndex={0}>
      {props.children}
    </section>
  );
}

interface TableProps<Row> {
  readonly label: string;
  /** Each column's heading, and its cell for a row. */
  readonly columns: Record<string, (row: Row) => ReactNode>;
  /** The place of the column that names a row. */
  readonly nameAt?: number;
  readonly rows: readonly Row[];
  /** Without this, a table with no rows shows nothing. */
  readonly empty?: string;
}

/** A table that shows its rows a page at a time. */
export function Table<Row>({ label, columns, nameAt = 0, rows, empty }: TableProps<Row>): ReactNode {
  const [limit, setLimit] = useState(PAGE);
  if (!rows.length) return empty && <p className="empty">{empty}</p>;
  const cellsOf = (row: Row): ReactElement[] =>
    Object.entries(columns).map(([key, cell], index) =>
      createElement(index === nameAt ? 'th' : 'td', { key, 'data-column': key }, cell(row)),
    );
  return (
    <>
      <table aria-label={label}>
        <thead>
          <tr>
            {Object.keys(columns).map((column) => (
              <th key={column} scope="col" data-column={column}>
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, limit).map((row, index) => (
            <tr key={index}>{cellsOf(row)}</tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <button className="plain more" onClick={() => setLimit(limit + PAGE)}>
          Show more ({rows.length - limit} left)
        </button>
      )}
    </>
  );
}
