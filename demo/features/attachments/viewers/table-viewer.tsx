import { useState, type ReactElement } from 'react';
import { Choice } from '../../../ui/choice.tsx';
import { lineOfBadQuotes, parseCsv, separatorOf, SEPARATORS } from './csv.ts';
import { FileText } from './file-text.tsx';
import { NoPreview } from './no-preview.tsx';
import type { Viewer, ViewerProps } from './viewer.ts';

function TableView({ file }: ViewerProps): ReactElement {
  return <FileText file={file}>{(text) => <Table name={file.name} text={text} />}</FileText>;
}

function Table({ name, text }: { name: string; text: string }): ReactElement {
  const found = separatorOf(text);
  const [chosen, setChosen] = useState<string>();
  const separator = chosen ?? found;
  const [headings, ...rows] = parseCsv(text, separator);
  const badLine = lineOfBadQuotes(text, separator);
  if (!headings) return <NoPreview reason="This table has no cells" />;
  return (
    <>
      <div className="reading">
        <small>Cells are separated by</small>
        <Choice
          label="Separator"
          options={{ [found]: `“${found}”`, ...SEPARATORS }}
          value={separator}
          onChange={setChosen}
        />
      </div>
      {badLine && (
        <p className="notice" role="alert">
          The quotation marks on line {badLine} do not pair up, so its cells may be split wrongly.
        </p>
      )}
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- the keyboard has to be able to scroll it */}
      <section className="table-frame" aria-label={name} tabIndex={0}>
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
    </>
  );
}

export const tableViewer: Viewer = { label: 'Table viewer', View: TableView };
