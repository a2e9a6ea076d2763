import { defineModule, strategy } from 'scopewell/core';
import { ActivityLog } from '../activity/activity-log.ts';
import { OrderId } from '../orders/order-id.ts';
import { OrderRepository } from '../orders/order-repository.ts';
import { AttachmentsViewModel } from './attachments-view-model.ts';
import { imageViewer, textViewer, tooLargeViewer, unknownViewer } from './viewers/basic-viewers.tsx';
import type { Viewer } from './viewers/viewer.ts';

const MAX_TEXT_BYTES = 100_000;

export const ViewerByFile = strategy<Viewer, { type: string; size: number }>('ViewerByFile');

export const attachmentsModule = defineModule('attachments', ({ bind }) => {
  bind(AttachmentsViewModel).toAsync(AttachmentsViewModel.load, [
    OrderId,
    { repository: OrderRepository, activity: ActivityLog },
  ]);

  // The first rule that matches wins.
  bind(ViewerByFile)
    .toValue(imageViewer)
    .when(({ type }) => type.startsWith('image/'));
  bind(ViewerByFile)
    .toValue(tooLargeViewer)
    .when(({ type, size }) => type.startsWith('text/') && size > MAX_TEXT_BYTES);
  bind(ViewerByFile)
    .toAsync(async () => (await import('./viewers/table-viewer.tsx')).tableViewer)
    .when({ type: 'text/csv' });
  bind(ViewerByFile)
    .toValue(textViewer)
    .when(({ type }) => type.startsWith('text/'));
  bind(ViewerByFile).toValue(unknownViewer).otherwise();
});
