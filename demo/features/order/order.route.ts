import { fromParam, type ScopedRouteObject } from 'scopewell/react-router';
import { preload } from '../../common/preload.ts';
import { Loading } from '../../ui/loading.tsx';
import { OrderId, parseOrderId } from '../orders/order-id.ts';
import { ErrorPanel } from '../outage/error-page.tsx';
import { ShippingTab } from './delivery/shipping-tab.tsx';
import { LinesTab } from './lines/lines-tab.tsx';
import { NotesTab } from './notes/notes-tab.tsx';
import { OrderPage } from './order-page.tsx';
import { OrderViewModel } from './order-view-model.ts';
import { orderModule, RelatedOrders } from './order.module.ts';

export const orderRoute: ScopedRouteObject = {
  path: 'orders/:id',
  scope: { name: 'order', modules: [orderModule], values: [fromParam(OrderId, 'id', parseOrderId)] },
  loader: preload(OrderViewModel, RelatedOrders),
  Component: OrderPage,
  children: [
    { index: true, Component: LinesTab },
    { path: 'shipping', Component: ShippingTab },
    { path: 'notes', Component: NotesTab },
    {
      path: 'attachments',
      lazy: () => import('../attachments/attachments.route.ts'),
      // A boundary of its own: if this tab fails, the order stays open and a draft note is kept.
      ErrorBoundary: ErrorPanel,
      // Without this, React Router shows a blank page instead of that boundary when the chunk cannot be fetched.
      HydrateFallback: Loading,
    },
  ],
};
