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
  return (
    <>
      {!unicode && (
        <div className="reading">
          <small>This file does not name its encoding. If letters look wrong, choose another.</small>
          <Choice label="Encoding" options={ENCODINGS} value={chosen} onChange={setChosen} />
        </div>
      )}
      {text.includes('\0') ? (
        <NoPreview reason={`This file is not text in ${unicode ?? ENCODINGS[chosen]}: it has NUL characters`} />
      ) : (
        children(text)
      )}
    </>
  );
}
