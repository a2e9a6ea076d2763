import { defineModule } from 'scopewell/core';
import type { ScopedRouteObject } from 'scopewell/react-router';
import { preload } from '../../common/preload.ts';
import { OrderRepository } from '../orders/order-repository.ts';
import { Pricing } from '../pricing/pricing.ts';
import { DashboardPage } from './dashboard-page.tsx';
import { Overview } from './overview.ts';

const dashboardModule = defineModule('dashboard', ({ bind }) => {
  bind(Overview).toAsync(Overview.load, [OrderRepository, Pricing]);
});

export const dashboardRoute: ScopedRouteObject = {
  index: true,
  scope: { name: 'dashboard', modules: [dashboardModule] },
  loader: preload(Overview),
  Component: DashboardPage,
};
