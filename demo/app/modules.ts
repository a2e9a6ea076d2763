import { defineModule } from 'scopewell/core';
import { ActivityLog } from '../features/activity/activity-log.ts';
import { LiveFormats } from '../features/locale/live-formats.ts';
import { outageModule } from '../features/outage/outage.module.ts';
import { pricingModule } from '../features/pricing/pricing.module.ts';
import { preferencesModule } from '../features/settings/preferences.module.ts';
import { Preferences } from '../features/settings/preferences.ts';
import { storageModule } from '../features/storage/storage.module.ts';
import { UnsavedWork } from '../features/unsaved/unsaved-work.ts';

/** What lives as long as the page. */
export const appModule = defineModule('app', ({ bind, include }) => {
  include(preferencesModule, pricingModule);
  bind(LiveFormats).toSelf([Preferences]);
});

/** What lives as long as one role is in use. */
export const workspaceModule = defineModule('workspace', ({ bind, include }) => {
  include(storageModule, outageModule);
  bind(ActivityLog).toSelf();
  bind(UnsavedWork).toSelf();
});
