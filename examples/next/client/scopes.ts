// #region order
'use client';
// #endregion

import { defineModule, defineScope } from 'scopewell/lean';
import { order, OrderId } from '../shared/order.module';
import { Order, User } from '../shared/orders';
import { OrderDraft, RecentOrders } from './view-models';

const desk = defineModule('desk', ({ bind }) => {
  bind(RecentOrders).toSelf([User]);
});

const drafting = defineModule('drafting', ({ bind }) => {
  bind(OrderDraft).toSelf([Order, RecentOrders]);
});

// #region order
export const OrderScope = defineScope({
  name: 'order',
  modules: [order, drafting],
  values: { id: OrderId },
  initial: { order: Order },
});
// #endregion

export const DeskScope = defineScope({
  name: 'desk',
  modules: [desk],
  values: { user: User },
  children: [OrderScope],
});
