import { useState, type ReactElement, type ReactNode } from 'react';
import { Choice } from '../../../ui/choice.tsx';
import { ENCODINGS, unicodeOf, type Encoding } from './encodings.ts';
import { NoPreview } from './no-preview.tsx';
import type { ViewerProps } from './viewer.ts';

/** Gives `children` a file's text. If it is not Unicode, this says so and lets the reader choose the encoding. */
export function FileText({ file, children }: ViewerProps & { children: (text: string) => ReactNode }): ReactElement {
  const [chosen, setChosen] = useState<Encoding>('windows-1252');
  const unicode = unicodeOf(file.bytes);
  const text = new TextDecoder(unicode ?? chosen).decode(file.bytes);
  if (text.includes('\0'))
    return <NoPreview reason="This is not a text file in UTF-8, UTF-16 or Windows-1252: it has NUL characters" />;
  return (
    <>
      {!unicode && (
        <div className="reading">
          <small>This file does not name its encoding. If letters look wrong, choose another.</small>
          <Choice label="Encoding" options={ENCODINGS} value={chosen} onChange={setChosen} />
        </div>
      )}
      {children(text)}
    </>
  );
}
