import { useMemo, useState, type ReactElement } from 'react';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { textOf, type Viewer, type ViewerProps } from './viewer.ts';

function NoPreview({ reason }: { reason: string }): ReactElement {
  return (
    <EmptyState icon="file" title={reason}>
      Download the file to open it.
    </EmptyState>
  );
}

function ImageView({ file }: ViewerProps): ReactElement {
  const [broken, setBroken] = useState<string>();
  // A data URL has no origin, so a script in an SVG file cannot reach this site even from a tab of its own.
  const source = useMemo(
    () => `data:${file.type};base64,${btoa(Array.from(file.bytes, (byte) => String.fromCharCode(byte)).join(''))}`,
    [file],
  );
  if (broken === file.id) return <NoPreview reason="This image cannot be read" />;
  return <img src={source} alt={file.name} onError={() => setBroken(file.id)} />;
}

export const imageViewer: Viewer = { label: 'Image viewer', View: ImageView };

export const textViewer: Viewer = { label: 'Text viewer', View: ({ file }) => <pre>{textOf(file)}</pre> };

export const tooLargeViewer: Viewer = { label: 'Large file', View: () => <NoPreview reason="Too large to preview" /> };

export const unknownViewer: Viewer = {
  label: 'Unknown type',
  View: () => <NoPreview reason="No viewer for this type" />,
};
