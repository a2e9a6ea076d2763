import { useMemo, useState, type ReactElement } from 'react';
import { FileText } from './file-text.tsx';
import { NoPreview } from './no-preview.tsx';
import type { Viewer, ViewerProps } from './viewer.ts';

function ImageView({ file }: ViewerProps): ReactElement {
  const [isBroken, setBroken] = useState(false);
  // A data URL has no origin, so a script in an SVG file cannot reach this site even from a tab of its own.
  const source = useMemo(
    () => `data:${file.type};base64,${btoa(Array.from(file.bytes, (byte) => String.fromCharCode(byte)).join(''))}`,
    [file],
  );
  if (isBroken) return <NoPreview reason="This image cannot be read" />;
  return <img src={source} alt={file.name} onError={() => setBroken(true)} />;
}

function TextView({ file }: ViewerProps): ReactElement {
  return <FileText file={file}>{(text) => <pre>{text}</pre>}</FileText>;
}

export const imageViewer: Viewer = { label: 'Image viewer', View: ImageView };

export const textViewer: Viewer = { label: 'Text viewer', View: TextView };

export const tooLargeViewer: Viewer = { label: 'Large file', View: () => <NoPreview reason="Too large to preview" /> };

export const unknownViewer: Viewer = {
  label: 'Unknown type',
  View: () => <NoPreview reason="No viewer for this type" />,
};
