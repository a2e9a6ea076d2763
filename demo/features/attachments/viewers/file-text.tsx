import { useState, type ReactElement, type ReactNode } from 'react';
import { Choice } from '../../../ui/choice.tsx';
import { decode, ENCODINGS, type Encoding } from './decode.ts';
import { NoPreview } from './no-preview.tsx';
import type { ViewerProps } from './viewer.ts';

/** Gives `children` a file's text. Where the encoding is a guess, it says so and lets the reader choose another. */
export function FileText({ file, children }: ViewerProps & { children: (text: string) => ReactNode }): ReactElement {
  const [fallback, setFallback] = useState<Encoding>('windows-1252');
  const decoded = decode(file.bytes, fallback);
  if (!decoded) return <NoPreview reason="This is not a text file, whatever its name says" />;
  return (
    <>
      {decoded.isGuess && (
        <div className="reading">
          <small>This file does not name its encoding. If letters look wrong, choose another.</small>
          <Choice label="Encoding" options={ENCODINGS} value={fallback} onChange={setFallback} />
        </div>
      )}
      {children(decoded.text)}
    </>
  );
}
