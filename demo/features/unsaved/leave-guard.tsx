import type { ReactElement } from 'react';
import { useBeforeUnload, useBlocker } from 'react-router';
import { useService } from 'scopewell';
import { ConfirmDialog } from '../../ui/dialog.tsx';
import { UnsavedWork } from './unsaved-work.ts';

/** Asks before a link, Back, Forward or a reload drops something that is not saved. */
export function LeaveGuard(): ReactElement | null {
  const work = useService(UnsavedWork);
  const blocker = useBlocker(({ nextLocation }) => work.lostAt(nextLocation.pathname).length > 0);
  useBeforeUnload((event) => {
    if (work.lostAt().length > 0) event.preventDefault();
  });
  if (blocker.state !== 'blocked') return null;
  return (
    <ConfirmDialog
      title="Leave without saving?"
      action="Discard"
      onConfirm={() => blocker.proceed()}
      onCancel={() => blocker.reset()}
    >
      {work.lostAt(blocker.location.pathname).join(' ')}
    </ConfirmDialog>
  );
}
