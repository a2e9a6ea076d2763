import type { ScopedRouteObject } from 'scopewell/react-router';
import { preload } from '../../common/preload.ts';
import { OrderListPage } from './order-list-page.tsx';
import { OrderListViewModel } from './order-list-view-model.ts';
import { orderListModule } from './order-list.module.ts';

export const orderListRoute: ScopedRouteObject = {
  path: 'orders',
  scope: { name: 'order list', modules: [orderListModule] },
  loader: preload(OrderListViewModel),
  Component: OrderListPage,
};
