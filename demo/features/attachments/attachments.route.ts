// A lazy route: this file, its module and its views are one chunk, fetched when the tab is first opened.
import type { RouteScope } from 'scopewell/react-router';
import { preload } from '../../common/preload.ts';
import { AttachmentsViewModel } from './attachments-view-model.ts';
import { attachmentsModule } from './attachments.module.ts';

export const scope: RouteScope = { name: 'attachments', modules: [attachmentsModule] };
export const loader = preload(AttachmentsViewModel);
export { AttachmentsTab as Component } from './attachments-tab.tsx';
