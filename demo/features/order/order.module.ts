import { defineModule, token } from 'scopewell/core';
import { ActivityLog } from '../activity/activity-log.ts';
import { LiveFormats } from '../locale/live-formats.ts';
import { OrderId } from '../orders/order-id.ts';
import { OrderRepository } from '../orders/order-repository.ts';
import type { Line, Order } from '../orders/order.ts';
import { Pricing } from '../pricing/pricing.ts';
import { Shipping } from '../shipping/shipping.ts';
import { AddressEditor } from './delivery/address-editor.ts';
import { LineEditor } from './lines/line-editor.ts';
import { NoteComposer } from './notes/note-composer.ts';
import { OrderViewModel } from './order-view-model.ts';
import { relatedOrders } from './related-orders.ts';

const StoredOrder = token<Order>('StoredOrder');
export const RelatedOrders = token<Order[]>('RelatedOrders');
/** The argument of a `LineEditor`: the line to edit, or null for a new one. */
export const EditedLine = token<Line | null>('EditedLine');

export const orderModule = defineModule('order', ({ bind }) => {
  // The view model is built once its order has loaded, so it has no "not loaded yet" state.
  bind(StoredOrder).toAsync((repository, id) => repository.get(id), [OrderRepository, OrderId]);
  bind(OrderViewModel).toSelf([
    StoredOrder,
    { repository: OrderRepository, pricing: Pricing, shipping: Shipping, activity: ActivityLog },
  ]);
  bind(RelatedOrders).toAsync(relatedOrders, [OrderRepository, StoredOrder]);
  bind(NoteComposer).toSelf([OrderViewModel]);

  bind(LineEditor).toSelf([EditedLine, OrderViewModel, LiveFormats]).given(EditedLine);
  bind(AddressEditor).toSelf([OrderViewModel]).transient();
});
