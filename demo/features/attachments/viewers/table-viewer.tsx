import type { ReactElement } from 'react';
import { parseCsv } from './csv.ts';
import { textOf, type Viewer, type ViewerProps } from './viewer.ts';

function TableView({ file }: ViewerProps): ReactElement {
  const [headings = [], ...rows] = parseCsv(textOf(file));
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- the keyboard has to be able to scroll it
    <section className="table-frame" aria-label={file.name} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {headings.map((heading, column) => (
              <th key={column}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export const tableViewer: Viewer = { label: 'Table viewer', View: TableView };
