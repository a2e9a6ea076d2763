import type { ReactElement } from 'react';
import { EmptyState } from '../../../ui/empty-state.tsx';

/** Says why a file is not shown. */
export function NoPreview({ reason }: { reason: string }): ReactElement {
  return (
    <EmptyState icon="file" title={reason}>
      Download the file to open it.
    </EmptyState>
  );
}
