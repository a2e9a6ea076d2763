import type { ReactElement } from 'react';
import { matchPath, useBeforeUnload, useBlocker } from 'react-router';
import { useService, useViewModel } from 'scopewell';
import { ConfirmDialog } from '../../../ui/dialog.tsx';
import { OrderId } from '../../orders/order-id.ts';
import { NoteComposer } from './note-composer.ts';

/** Leaving the order disposes its scope, and a draft with it, so ask first. */
export function DraftGuard(): ReactElement | null {
  const id = useService(OrderId);
  const [hasDraft] = useViewModel(NoteComposer, (state) => state.texts.text.trim() !== '');
  const blocker = useBlocker(({ nextLocation }) => hasDraft && !matchPath(`/orders/${id}/*`, nextLocation.pathname));
  useBeforeUnload((event) => {
    if (hasDraft) event.preventDefault();
  });
  if (blocker.state !== 'blocked') return null;
  return (
    <ConfirmDialog
      title="Discard your note?"
      action="Discard"
      onConfirm={() => blocker.proceed()}
      onCancel={() => blocker.reset()}
    >
      The note that you began on order {id} has not been added.
    </ConfirmDialog>
  );
}
