import type { ReactElement } from 'react';
import { OutageRemedy } from './outage-switch.tsx';

/** Says why a save failed, if one did. */
export function SaveFailure({ message }: { message: string | undefined }): ReactElement | null {
  if (!message) return null;
  return (
    <div className="notice" role="alert">
      <p>
        <strong>Not saved.</strong> {message}
      </p>
      <OutageRemedy />
    </div>
  );
}
