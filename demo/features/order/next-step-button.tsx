import { useState, type ReactElement } from 'react';
import { useService, useView } from 'scopewell';
import { ConfirmDialog } from '../../ui/dialog.tsx';
import { focusHeading } from '../../ui/focus.ts';
import { nextStatus } from '../orders/order.ts';
import { OrderViewModel } from './order-view-model.ts';

/** Packs an open order, or ships a packed one. Shipping cannot be undone, so it asks first. */
export function NextStepButton(): ReactElement | null {
  const viewModel = useView(useService(OrderViewModel));
  const [asking, setAsking] = useState(false);
  const { order, saving } = viewModel.state;
  const next = nextStatus(order);
  if (!next) return null;

  const step = (): void => {
    if (saving) return;
    if (next === 'packed') void viewModel.markAs(next);
    else if (viewModel.checkReadyFor(next)) setAsking(true);
  };
  const ship = async (): Promise<void> => {
    setAsking(false);
    // The last step takes its button with it.
    if (await viewModel.markAs('shipped')) focusHeading();
  };
  return (
    <>
      <button className="button primary" aria-disabled={saving} onClick={step}>
        Mark as {next}
      </button>
      {asking && (
        <ConfirmDialog
          title={`Ship order ${order.id}?`}
          action="Ship"
          onConfirm={() => void ship()}
          onCancel={() => setAsking(false)}
        >
          Its lines, address and carrier can then no longer be changed.
        </ConfirmDialog>
      )}
    </>
  );
}
