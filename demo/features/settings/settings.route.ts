import { deferred, defineModule } from 'scopewell/core';
import type { ScopedRouteObject } from 'scopewell/react-router';
import { ActivityLog } from '../activity/activity-log.ts';
import { OrderRepository } from '../orders/order-repository.ts';
import { SampleDataViewModel } from './sample-data-view-model.ts';
import { SettingsPage } from './settings-page.tsx';

const settingsModule = defineModule('settings', ({ bind }) => {
  // Deferred, so that the settings open even when the database does not.
  bind(SampleDataViewModel).toSelf([{ repository: deferred(OrderRepository), activity: ActivityLog }]);
});

export const settingsRoute: ScopedRouteObject = {
  path: 'settings',
  scope: { name: 'settings', modules: [settingsModule] },
  Component: SettingsPage,
};
